use gml::prelude::*;

fn main() {
    let _ = gml! {
        let mut n = 0;
        loop {
            n += 1;
            if n % 2 == 1 {
                continue;
            }
            yield n;
        }
    };
}
