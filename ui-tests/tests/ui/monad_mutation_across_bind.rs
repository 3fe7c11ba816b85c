use gml::monads::*;
use gml::prelude::*;

fn main() {
    let _ = gml! {
        monad Outputs<usize>;
        let mut seen = Vec::new();
        loop {
            seen.push(());
            yield seen.len();
        }
    };
}
