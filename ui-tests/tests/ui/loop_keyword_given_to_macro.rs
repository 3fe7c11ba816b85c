use gml::prelude::*;

fn main() {
    let _ = gml! {
        macro_rules! build {
            ($keyword:tt) => { $keyword { if false { yield 1 } } };
        }
        build!(loop);
    };
}
