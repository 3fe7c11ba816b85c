use gml::prelude::*;

unsafe fn danger() -> u8 {
    1
}

fn main() {
    let _ = gml! {
        yield danger();
    };
}
