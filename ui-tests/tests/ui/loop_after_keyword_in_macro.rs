use gml::prelude::*;

macro_rules! span {
    (type: $name:literal, $code:expr) => {
        $code
    };
}

fn main() {
    let _ = gml! {
        yields u8;
        span!(type: "io", loop {});
    };
}
