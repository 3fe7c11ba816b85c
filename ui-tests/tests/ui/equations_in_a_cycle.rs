use gml::prelude::*;

fn main() {
    let _ = gml! {
        handleit closed of {
            closed => { yield 1; raise open },
            open => raise half_open,
            half_open => if false { raise closed } else { raise open },
        }
    };
}
