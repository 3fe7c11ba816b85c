use gml::monads::*;
use gml::prelude::*;

fn main() {
    let _ = gml! {
        monad Powerset;
        yield 1;
    };
}
