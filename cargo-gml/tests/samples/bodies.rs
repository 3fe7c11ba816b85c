use gml::{gml, stream, try_stream};

use crate::{Channel, ready, sleep};

fn streams(mut first: Channel, mut second: Channel) {
    let _ = stream! {
        loop {
            match first.recv().await {
                Some(item) => yield item,
                None => continue, // refused
            }
        }
    };
    let _ = stream! {
        while let Some(item) = second.recv().await {
            yield item;
        }
    };
}

fn fallible_stream(mut listener: Channel) {
    let _ = try_stream! {
        loop {
            if ready() {
                continue; // refused
            }
            yield listener.accept().await?;
        }
    };
}

fn computations() {
    let _ = gml! {
        loop {
            if ready() { // refused
                yield 1;
            }
        }
    };
    let _ = gml::gml! {
        loop { // refused
            sleep().await;
        }
    };
    let _ = gml! {
        loop {
            yield 1;
        }
    };
}
