use gml::prelude::*;

fn main() {
    let _ = gml! {
        for n in futures::stream::iter([1]) {
            if n > 1 {
                yield n;
            }
        }
    };
}
