use std::cell::Cell;
use std::future::ready;
use std::rc::Rc;

use gml::dialogue::{Dialogue, ask};
use gml::prelude::*;

fn echo() -> impl Dialogue<u8, u8, u8> {
    gml! { asks u8 => u8; yield guard ask(1); }
}

fn send(_: impl Send) {}

fn captures() {
    let captured = Rc::new(1);
    send(echo().answer_async(move |_| ready(*captured)));
}

fn holds() {
    send(echo().answer_async(async |n| {
        let held = Rc::new(n);
        ready(()).await;
        *held
    }));
}

fn lends() {
    let shared = Cell::new(1);
    send(echo().answer_async(async |_| shared.get()));
}

fn main() {
    let _ = (captures, holds, lends);
}
