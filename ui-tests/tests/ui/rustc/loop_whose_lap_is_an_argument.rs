use gml::prelude::*;

fn main() {
    let _ = gml! {
        macro_rules! forever {
            ($lap:block) => { yield 0; loop $lap };
        }
        forever!({ if false { yield 1 } });
    };
}
