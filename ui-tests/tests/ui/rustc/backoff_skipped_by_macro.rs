use gml::prelude::*;

macro_rules! skip {
    () => {
        if true {
            continue;
        }
    };
}

fn main() {
    let _ = gml! {
        #[guarded_by(wait)]
        loop {
            yield 1;
            skip!();
            guard wait(async {});
        }
    };
}
