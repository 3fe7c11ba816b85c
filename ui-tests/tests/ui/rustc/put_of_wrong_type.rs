use gml::prelude::*;

fn main() {
    let _ = gml! {
        yields u8;
        guard put("one");
    };
}
