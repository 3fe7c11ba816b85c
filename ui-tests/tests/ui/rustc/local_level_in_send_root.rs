use gml::{ErasedLocal, prelude::*};

fn local() -> ErasedLocal<'static, u8> {
    gml! { yield 1 }.erase_local()
}

fn main() {
    let _ = gml! { run local() }.erase();
}
