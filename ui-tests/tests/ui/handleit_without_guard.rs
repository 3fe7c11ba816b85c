use gml::prelude::*;

fn main() {
    let _ = gml! {
        handleit e = 0 in { raise e(e + 1) }
    };
}
