use gml::monads::*;
use gml::prelude::*;

fn main() {
    let _ = gml! {
        monad Powerset;
        while run toss() {
            guard tick();
        }
    };
}
