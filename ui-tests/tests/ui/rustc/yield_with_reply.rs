use gml::prelude::*;

fn main() {
    let _ = gml! {
        let reply: u8 = yield 1;
        yield reply;
    };
}
