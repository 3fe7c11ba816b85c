use gml::monads::*;
use gml::prelude::*;

fn main() {
    let _ = gml! {
        monad Outputs<u8>;
        let mut boxed = Box::new(0);
        let mut option = Some(0);
        let mut count = 0;
        let mut next = move || {
            count += 1;
            count
        };
        let mut tick = next;
        yield 0;
        *boxed += 1;
        if let Some(ref mut inner) = option {
            *inner += 1;
        }
        tick();
        yield next();
    };
}
