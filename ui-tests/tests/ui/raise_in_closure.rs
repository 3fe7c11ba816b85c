use gml::prelude::*;

fn main() {
    let _ = gml! {
        handle e in { None::<u8>.unwrap_or_else(|| raise e) } with { 0 }
    };
}
