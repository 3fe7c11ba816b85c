use gml::monads::NonEmptyPowerset;
use gml::prelude::*;

fn main() {
    let _ = gml! {
        monad NonEmptyPowerset;
        handleit again = () in { raise again }
    };
}
