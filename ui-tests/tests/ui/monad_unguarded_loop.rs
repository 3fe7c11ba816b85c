use gml::monads::*;
use gml::prelude::*;

fn main() {
    let _ = gml! {
        monad Powerset;
        handleit e = () in { raise e }
    };
}
