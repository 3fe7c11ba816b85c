use futures::Stream;
use gml::dialogue::{Dialogue, ask};

fn main() {
    let _ = (echo, as_stream, with_result);
}

fn echo() -> impl Dialogue<u8, u8, u8> {
    gml::stream! { asks u8 => u8; loop { yield guard ask(1); } }
}

fn as_stream() -> impl Stream<Item = Result<u8, ()>> {
    gml::try_stream! { asks u8 => Result<u8, ()>; yield guard ask(1)?; }
}

fn with_result() -> impl Stream<Item = u8> {
    gml::stream! { returns u8; yield 1; 2 }
}
