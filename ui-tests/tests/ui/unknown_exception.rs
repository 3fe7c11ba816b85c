use gml::prelude::*;

fn main() {
    let _ = gml! {
        raises [failed];
        handle done in { raise dome } with {}
    };
}
