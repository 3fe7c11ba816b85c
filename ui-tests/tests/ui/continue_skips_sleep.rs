use gml::prelude::*;

fn poll() -> Result<(), ()> {
    Err(())
}

fn main() {
    let _ = gml! {
        loop {
            if poll().is_err() {
                continue;
            }
            guard wait(tokio::time::sleep(std::time::Duration::from_secs(1)));
        }
    };
}
