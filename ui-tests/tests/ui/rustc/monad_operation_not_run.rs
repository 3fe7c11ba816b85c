use gml::monads::*;
use gml::prelude::*;

fn main() {
    let _ = gml! {
        monad Outputs<u8>;
        put(1u8);
        yield 2;
    };
}
