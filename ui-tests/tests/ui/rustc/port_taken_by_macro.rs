use gml::prelude::*;

// This is the shape of a `yield` outside any macro.
macro_rules! steal {
    ((match $port:ident $($rest:tt)*)) => {
        async { $port.0.put(1).await.await }
    };
}

fn main() {
    let _ = gml! {
        steal!(yield 1);
    };
}
