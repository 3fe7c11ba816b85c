use gml::prelude::*;

macro_rules! ignore {
    ($step:expr) => {};
}

fn main() {
    let _ = gml! {
        loop {
            ignore!(yield 1);
        }
    };
}
