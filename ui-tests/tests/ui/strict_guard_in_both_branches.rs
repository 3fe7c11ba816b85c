use gml::prelude::*;

fn main() {
    let _ = gml! {
        #![strict]
        loop {
            if true { yield 1 } else { yield 2 }
        }
    };
}
