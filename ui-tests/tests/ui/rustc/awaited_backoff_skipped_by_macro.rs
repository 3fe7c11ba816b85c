use gml::prelude::*;

async fn sleep() {}

macro_rules! retry {
    () => {
        if true {
            continue;
        }
    };
}

fn main() {
    let _ = gml! {
        #[guarded_by(sleep)]
        loop {
            yield 1;
            retry!();
            sleep().await;
        }
    };
}
