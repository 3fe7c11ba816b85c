use gml::prelude::*;

fn main() {
    let _ = gml! {
        loop {
            #[cfg(any())]
            yield 1;
        }
    };
}
