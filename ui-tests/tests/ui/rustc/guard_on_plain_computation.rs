use gml::prelude::*;

fn nothing() -> impl Computation<u8> {
    gml! {}
}

fn main() {
    let _ = gml! {
        loop {
            guard nothing();
        }
    };
}
