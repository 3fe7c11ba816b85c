use gml::dialogue::ask;
use gml::prelude::*;

fn main() {
    let _ = gml! {
        let answer: u8 = guard ask("?");
        yield answer;
    };
}
