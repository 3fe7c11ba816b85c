//! A dialogue and its driver are invariant in the questions and the answers.

use gml::dialogue::ErasedDialogue;

type Of<Q, A> = ErasedDialogue<'static, Q, A, ()>;

fn answers<'a>(long: Of<(), &'static str>) -> Of<(), &'a str> {
    long
}

fn questions<'a>(short: Of<&'a str, ()>) -> Of<&'static str, ()> {
    short
}

fn main() {
    let _ = (answers, questions);
}
