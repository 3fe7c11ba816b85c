use gml::prelude::*;

fn main() {
    let _ = gml! {
        for word in ["1", "2"] {
            yield word.parse::<u8>()?;
        }
    };
}
