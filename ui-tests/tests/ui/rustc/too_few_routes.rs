use gml::prelude::*;

fn failing() -> impl Computation<u8, (), Unguarded<(), Unguarded<u8>>> {
    gml! { raises [e, k]; raise e }
}

fn main() {
    let _ = gml! {
        raises [e];
        run failing() raises [e];
    };
}
