use gml::prelude::*;

fn main() {
    let _ = gml! {
        loop {
            for item in Vec::<u8>::new() {
                yield item;
            }
        }
    };
}
