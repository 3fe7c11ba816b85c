use gml::prelude::*;

fn main() {
    let _ = gml! { yield 1; 2_u8 }.try_outputs::<()>();
}
