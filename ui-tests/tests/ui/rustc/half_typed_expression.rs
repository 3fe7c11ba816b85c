use gml::prelude::*;

fn main() {
    let _ = gml! {
        let text = "text";
        loop {
            let length = text.;
            yield length;
        }
    };
}
