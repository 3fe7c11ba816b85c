use gml::dialogue::ask;
use gml::prelude::*;

fn main() {
    let _ = gml! {
        asks u8 => bool;
        let mut is_open = false;
        loop {
            if is_open {
                is_open = guard ask(1);
            }
        }
    };
}
