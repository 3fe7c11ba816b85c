use gml::prelude::*;

fn main() {
    let _ = gml! {
        raises [guarded e];
        #[cfg(any())]
        yield 1;
        raise e
    };
}
