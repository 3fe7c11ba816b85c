use gml::prelude::*;

macro_rules! inline {
    (|| $code:expr) => {
        $code
    };
}

fn main() {
    let _ = gml! {
        inline!(|| loop {
            if false {
                yield 1
            }
        });
    };
}
