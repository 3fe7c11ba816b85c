use gml::monads::*;
use gml::prelude::*;

macro_rules! panic {
    () => {
        ()
    };
}

fn main() {
    let _ = gml! {
        monad Powerset;
        loop {
            panic!();
        }
    };
}
