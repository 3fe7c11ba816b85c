use gml::prelude::*;

macro_rules! defer {
    ($step:expr) => {
        async { $step }
    };
}

fn main() {
    let _ = gml! {
        let later = defer!(yield 1);
        later.await;
    };
}
