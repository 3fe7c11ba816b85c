use gml::monads::*;
use gml::prelude::*;

macro_rules! bump {
    ($count:ident $(: $step:expr)?) => {
        $count += 1 $(* $step)?
    };
}

#[allow(unused_mut)]
fn main() {
    let _ = gml! {
        monad Outputs<u8>;
        let (mut in_closure, mut like_field) = (0, 0);
        yield 0;
        (|| bump!(in_closure))();
        bump!(like_field: 2);
        yield in_closure + like_field;
    };
}
