use gml::prelude::*;

fn main() {
    let _ = gml! {
        let (_sender, mut blocks) = tokio::sync::mpsc::channel::<u8>(1);
        let (_stopper, mut stop) = tokio::sync::mpsc::channel::<()>(1);
        loop {
            tokio::select! {
                Some(block) = blocks.recv() => yield block,
                None = stop.recv() => {}
            }
        }
    };
}
