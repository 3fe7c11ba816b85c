use std::future::ready;
use std::rc::Rc;

use gml::dialogue::{Dialogue, ask};
use gml::prelude::*;

fn echo() -> impl Dialogue<u8, u8, u8> {
    gml! { asks u8 => u8; yield guard ask(1); }
}

fn send(_: impl Send) {}

macro_rules! holds_rc {
    () => {
        async |n: u8| {
            let held = Rc::new(n);
            ready(()).await;
            *held
        }
    };
}

fn shared() {
    send(echo().answer_async(&holds_rc!()));
}

fn unique() {
    send(echo().answer_async(&mut holds_rc!()));
}

fn boxed() {
    send(echo().answer_async(Box::new(holds_rc!())));
}

fn main() {
    let _ = (shared, unique, boxed);
}
