//! `ask` under a `monad` header.

use std::rc::Rc;

use gml::dialogue::ask;
use gml::monads::{
    Asks, Denotation, Dialogues, GeneralResumption, GuardedMonad, InterpretAsk, Powerset,
    StateOrder, Value, toss,
};
use gml::prelude::*;

/// Asks until it hears a zero, and sums the answers.
fn total<M: InterpretAsk<Question = u8, Answer = u8>>() -> Denotation<M, u8> {
    gml! {
        monad M;
        asks u8 => u8;
        handleit sum = 0 in {
            let n = guard ask(sum);
            if n == 0 { ret sum } else { raise sum(sum + n) }
        }
    }
}

#[test]
fn out_gives_each_question_and_takes_its_answer() {
    let mut rest = total::<Dialogues<u8, u8, Never>>().into_inner();
    for (expected, answer) in [(0, 3), (3, 4), (7, 0)] {
        let Sum::Inr(Sum::Inr((question, after))) = Dialogues::out(rest) else {
            panic!("it should ask")
        };
        assert_eq!(question, expected);
        rest = after(answer);
    }
    assert!(matches!(Dialogues::out(rest), Sum::Inl(Outcome::Ret(7))));
}

#[test]
fn questions_combine_with_a_base_that_branches() {
    type M = GeneralResumption<Powerset, Asks<char, (), Never>>;
    let either = gml! { monad M; tea <- toss(); ask(if tea { 't' } else { 'c' }) & ret () };
    let first_questions = gml! {
        monad Powerset;
        layer <- Denotation::lift(M::out(either.into_inner()));
        match layer { Sum::Inr(Sum::Inr((question, _))) => Some(question), _ => None }
    };
    assert_eq!(first_questions.results(), Ok([Some('c'), Some('t')].into()));
}

/// Takes its answers from a list, and has no result if that runs out.
enum Scripted {}

impl GuardedMonad for Scripted {
    type Of<T: Value> = Rc<dyn Fn(&'static [u8]) -> Option<(T, &'static [u8])>>;

    fn unit<T: Value>(value: T) -> Self::Of<T> {
        Rc::new(move |answers| Some((value.clone(), answers)))
    }

    fn bind<T: Value, U: Value>(
        first: Self::Of<T>,
        next: impl Fn(T) -> Self::Of<U> + 'static,
    ) -> Self::Of<U> {
        Rc::new(move |answers| first(answers).and_then(|(value, rest)| next(value)(rest)))
    }

    fn iterate<S: Value, T: Value>(
        start: S,
        _: StateOrder<S>,
        lap: impl Fn(S) -> Self::Of<Sum<T, S>> + 'static,
    ) -> Self::Of<T> {
        Rc::new(move |answers| {
            let mut end = (Sum::Inr(start.clone()), answers);
            loop {
                match end {
                    (Sum::Inl(result), rest) => return Some((result, rest)),
                    (Sum::Inr(state), rest) => end = lap(state)(rest)?,
                }
            }
        })
    }
}

impl InterpretAsk for Scripted {
    type Question = u8;
    type Answer = u8;

    fn ask(_: u8) -> Self::Of<u8> {
        Rc::new(|answers| answers.split_first().map(|(answer, rest)| (*answer, rest)))
    }
}

#[test]
fn a_users_monad_can_interpret_questions() {
    let run = total::<Scripted>().into_inner();
    assert_eq!(run(&[3, 4, 0, 9]), Some((Outcome::Ret(7), &[9][..])));
    assert_eq!(run(&[3, 4]), None);
}
