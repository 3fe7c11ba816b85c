use gml::prelude::*;

fn main() {
    let _ = gml! {
        loop {
            #[cfg(all())]
            if true {
                continue;
            }
            yield 1;
        }
    };
}
