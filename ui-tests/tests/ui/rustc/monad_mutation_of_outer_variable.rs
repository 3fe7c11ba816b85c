use gml::monads::*;
use gml::prelude::*;

#[allow(unused_mut)]
fn main() {
    let (mut range, mut ranges, mut boxed, mut taken) = (0..9, [0..9], Box::new(0), 1);
    let _ = gml! {
        monad Outputs<u8>;
        loop {
            *boxed += std::mem::take(&mut taken);
            yield range.next().unwrap() + ranges[0].next().unwrap();
        }
    };
}
