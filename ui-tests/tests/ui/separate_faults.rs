use gml::prelude::*;

fn main() {
    let _ = gml! {
        loop {
            match 0 {
                0 => {}
                1 => continue,
                _ => yield 1,
            }
            if false { raise missing }
        }
        handleit e = () in { raise e }
    };
}
