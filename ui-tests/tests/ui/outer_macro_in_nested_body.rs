use gml::prelude::*;

fn main() {
    let _ = gml! {
        macro_rules! emit {
            ($n:expr) => { yield $n };
        }
        emit!(1);
        run gml! { emit!(2) };
    };
}
