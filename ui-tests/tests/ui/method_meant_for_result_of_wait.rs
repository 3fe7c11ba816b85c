use gml::prelude::*;

fn main() {
    let _ = gml! {
        yields u8;
        let _ = guard wait(async { Err::<u8, u8>(1) }).map_err(u32::from);
    };
}
