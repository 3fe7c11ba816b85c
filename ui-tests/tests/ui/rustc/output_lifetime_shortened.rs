//! A computation is invariant in its output type.

fn shorten<'a>(long: gml::Erased<'static, &'static str>) -> gml::Erased<'static, &'a str> {
    long
}

fn main() {
    let _ = shorten;
}
