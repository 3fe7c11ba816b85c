use gml::prelude::*;

macro_rules! skip {
    () => {
        if true {
            continue;
        }
    };
}

fn main() {
    let _ = gml! {
        loop {
            skip!();
            yield 1;
        }
    };
}
