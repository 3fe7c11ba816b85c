use gml::monads::*;
use gml::prelude::*;

fn main() {
    let _ = gml! {
        monad Outputs<u8>;
        heads <- toss();
        heads
    };
}
