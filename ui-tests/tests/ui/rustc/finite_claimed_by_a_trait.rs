use gml::prelude::*;

trait Ends: Sized {
    fn must_end_for_gml(self) {}
}

impl<T> Ends for T {}

fn main() {
    let _ = gml! {
        for n in std::iter::repeat(1) {
            if n == 2 {
                yield n;
            }
        }
    };
}
