use gml::prelude::*;

fn main() {
    let first;
    {
        let source = vec![1];
        let borrowed = &source;
        first = gml! { yield &borrowed[0] }.iter().next();
    }
    println!("{first:?}");
}
