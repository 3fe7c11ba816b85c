use gml::dialogue::ask;
use gml::prelude::*;

macro_rules! defer {
    ($step:expr) => {
        async { $step }
    };
}

fn main() {
    let _ = gml! {
        asks u8 => u8;
        let later = defer!(guard ask(1));
        later.await;
    };
}
