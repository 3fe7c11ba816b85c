use gml::monads::*;
use gml::prelude::*;

fn main() {
    let _ = gml! {
        monad Outputs<u8>;
        let mut n = 0;
        loop {
            n += 1;
            yield n;
        }
    };
}
