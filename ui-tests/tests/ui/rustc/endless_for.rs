use gml::prelude::*;

fn main() {
    let _ = gml! {
        for n in (0_u32..).filter(|n| n % 2 == 0) {
            if n < 9 {
                yield n;
            }
        }
    };
}
