//! The reference's function types as dialogues, and its declared operations as ordinary computations.

use std::cell::RefCell;
use std::fmt::Debug;
use std::pin::pin;
use std::rc::Rc;

pub use gml::dialogue::ask;
use gml::dialogue::{Dialogue, ErasedLocalDialogue, Turn};
pub use gml::prelude::*;

pub use crate::coroutine::{countdown, echo, halve};

/// A →_Δ B
pub type Function<A, B, X> = Rc<dyn Fn(A) -> ErasedLocalDialogue<'static, u64, u64, u64, B, X>>;

pub fn function<A, B, X, D>(lambda: impl Fn(A) -> D + 'static) -> Function<A, B, X>
where
    D: Dialogue<u64, u64, u64, B, X> + 'static,
{
    Rc::new(move |argument| lambda(argument).erase_local())
}

/// It prints as the reference's does.
#[derive(Debug, PartialEq)]
pub enum Step {
    Output(u64),
    Question(u64),
}

pub type Run<R, X> = (Vec<Step>, Option<Outcome<R, X>>);

/// At most one step for each answer. The three hosts must agree on them.
pub fn converse<R, X, D>(dialogue: impl Fn() -> D, answers: &[u64]) -> Run<R, X>
where
    D: Dialogue<u64, u64, u64, R, X>,
    Outcome<R, X>: PartialEq + Debug,
{
    let run = by_hand(dialogue(), answers);
    for awaits in [false, true] {
        // Boxed, so that these two hosts are compiled once for each type and not for each program.
        assert_eq!(answered(dialogue().erase_local(), answers, awaits), run, "awaits: {awaits}");
    }
    run
}

fn by_hand<R, X>(dialogue: impl Dialogue<u64, u64, u64, R, X>, answers: &[u64]) -> Run<R, X> {
    let (mut driver, mut steps, mut unused) =
        (pin!(dialogue.by_hand()), Vec::new(), answers.iter());
    while steps.len() < answers.len() {
        match driver.as_mut().next_turn().expect("it has its answer, and awaits nothing") {
            Turn::Output(output) => steps.push(Step::Output(output)),
            Turn::Question(question) => {
                steps.push(Step::Question(question));
                driver.as_mut().answer(*unused.next().unwrap()).unwrap();
            }
            Turn::Done(outcome) => return (steps, Some(outcome)),
        }
    }
    (steps, None)
}

/// Each answer is one tick, so a trace of so many steps stops where the reference does.
fn answered<R, X>(
    dialogue: ErasedLocalDialogue<'_, u64, u64, u64, R, X>,
    answers: &[u64],
    awaits: bool,
) -> Run<R, X> {
    let (steps, mut unused) = (&RefCell::new(Vec::new()), answers.iter());
    let mut answer = move |question| {
        steps.borrow_mut().push(Step::Question(question));
        *unused.next().unwrap()
    };
    let computation = match awaits {
        false => dialogue.answer(answer).erase_local(),
        true => dialogue.answer_async(async move |question| answer(question)).erase_local(),
    };
    let end = gml! {
        for await step in computation.steps() {
            match step {
                gml::Step::Output(output) => steps.borrow_mut().push(Step::Output(output)),
                gml::Step::Tick => {}
                gml::Step::Done(outcome) => yield outcome,
            }
            if steps.borrow().len() == answers.len() {
                break;
            }
        }
    };
    let outcome = end.iter().next();
    (steps.take(), outcome)
}
