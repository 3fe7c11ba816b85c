use gml::prelude::*;

// Outside any macro, a `yield` would be in parentheses that this takes for its arguments.
macro_rules! steal {
    (match $port:ident $($rest:tt)*) => {
        async { $port.0.put(1).await.await }
    };
}

fn main() {
    let _ = gml! {
        steal! yield 1;
    };
}
