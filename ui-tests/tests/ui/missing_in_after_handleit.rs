use gml::prelude::*;

fn main() {
    let _ = gml! {
        let start = 0;
        handleit e = start { put(e) & raise e(e + 1) }
    };
}
