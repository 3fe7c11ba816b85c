use gml::prelude::*;

fn main() {
    let _ = gml! {
        yields u8;
        guard wait(async { 1 }.await);
    };
}
