use gml::prelude::*;

macro_rules! as_written {
    ($($code:tt)*) => { $($code)* };
}

fn main() {
    let _ = gml! {
        #![total]
        as_written!(for _ in 0_u8.. {});
    };
}
