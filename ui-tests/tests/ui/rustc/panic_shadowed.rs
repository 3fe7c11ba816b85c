use gml::prelude::*;

macro_rules! panic {
    () => {};
}

fn main() {
    let _ = gml! {
        loop {
            panic!();
        }
    };
}
