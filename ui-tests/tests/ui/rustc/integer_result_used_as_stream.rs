use futures::StreamExt;
use gml::prelude::*;

fn main() {
    let _ = gml! { yield 1; 2 }.count();
}
