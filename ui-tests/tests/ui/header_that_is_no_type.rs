use gml::prelude::*;

macro_rules! body {
    ($split:expr) => {
        gml! { yields <u8 as $split, Never>::Same; }
    };
}

fn main() {
    let _ = body!(Id > ::Same);
}
