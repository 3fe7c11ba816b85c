use gml::prelude::*;

fn main() {
    let _ = gml! {
        let mut n = 0;
        while n < 3 {
            n += async { 0 }.await;
        }
    };
}
