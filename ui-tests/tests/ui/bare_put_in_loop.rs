use gml::prelude::*;

fn main() {
    let _ = gml! {
        loop {
            put(1);
        }
    };
}
