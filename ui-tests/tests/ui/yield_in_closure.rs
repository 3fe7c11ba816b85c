use gml::prelude::*;

fn main() {
    let _ = gml! {
        [1, 2].into_iter().for_each(|n| yield n);
    };
}
