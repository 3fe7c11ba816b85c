use gml::monads::*;
use gml::prelude::*;

fn main() {
    let _ = gml! {
        monad Outputs<u8>;
        let mut letters = 0..9;
        loop {
            yield letters.next().unwrap();
        }
    };
}
