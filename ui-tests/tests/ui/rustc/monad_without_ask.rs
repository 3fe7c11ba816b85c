use gml::dialogue::ask;
use gml::monads::Outputs;
use gml::prelude::*;

fn main() {
    let _ = gml! {
        monad Outputs<u8>;
        yield guard ask(1);
    };
}
