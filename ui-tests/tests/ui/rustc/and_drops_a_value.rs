use gml::prelude::*;

fn main() {
    let _ = gml! {
        wait(async { Err::<(), u8>(1) }) & ret ()
    };
}
