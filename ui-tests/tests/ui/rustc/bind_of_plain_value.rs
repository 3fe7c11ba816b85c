use gml::prelude::*;

fn main() {
    let _ = gml! {
        n <- u8::max(1, 2);
        yield n;
    };
}
