use gml::prelude::*;

fn main() {
    let _ = gml! {
        for n in std::iter::repeat(1).filter(|n| *n == 2).take(1) {
            yield n;
        }
    };
}
