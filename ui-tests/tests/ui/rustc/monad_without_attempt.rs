use gml::monads::*;
use gml::prelude::*;

fn main() {
    let _ = gml! {
        monad Maybe;
        handleit e = () in { gcase attempt() of { inl _ => ret 1, inr _ => raise e } }
    };
}
