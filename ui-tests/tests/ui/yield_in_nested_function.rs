use gml::prelude::*;

fn main() {
    let _ = gml! {
        fn inner() {
            yield 1;
        }
        inner();
    };
}
