use gml::prelude::*;

fn at_once() -> impl Computation<u8, (), Unguarded<()>> {
    gml! { raises [e]; raise e }
}

fn main() {
    let _ = gml! {
        handleit e = () in { run at_once() raises [guarded e] }
    };
}
