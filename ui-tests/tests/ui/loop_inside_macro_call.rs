use gml::prelude::*;

fn main() {
    let _ = gml! {
        println!("{}", loop { if false { break 1 } });
    };
}
