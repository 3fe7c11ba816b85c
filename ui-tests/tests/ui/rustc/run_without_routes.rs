use gml::prelude::*;

fn failing() -> impl Computation<u8, (), Unguarded<()>> {
    gml! { raises [e]; raise e }
}

fn main() {
    let _ = gml! {
        run failing();
    };
}
