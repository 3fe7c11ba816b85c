use gml::dialogue::ask;
use gml::prelude::*;

fn main() {
    let _ = gml! {
        asks &str => ();
        let local = String::from("gone");
        guard ask(local.as_str());
    };
}
