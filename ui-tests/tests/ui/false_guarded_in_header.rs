use gml::prelude::*;

fn main() {
    let _ = gml! {
        raises [guarded done];
        if false {
            yield 1;
        }
        raise done
    };
}
