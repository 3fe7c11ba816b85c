use gml::prelude::*;

fn require_send(_: impl Send) {}

fn main() {
    require_send(gml! {
        let shared = std::rc::Rc::new(1);
        yield 1;
        drop(shared);
    });
}
