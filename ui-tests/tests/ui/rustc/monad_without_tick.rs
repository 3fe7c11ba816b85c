use gml::monads::*;
use gml::prelude::*;

fn main() {
    let _ = gml! {
        monad NonEmptyPowerset;
        handleit e = () in { tick() & raise e }
    };
}
