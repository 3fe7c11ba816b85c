//! Dialogues and hosts that several tests share.

use std::future::poll_fn;
use std::pin::pin;
use std::task::Poll;

use gml::dialogue::{Dialogue, Turn, ask};
use gml::prelude::*;

/// Asks 0, 1 and so on, and outputs each answer.
pub fn echo(times: u64) -> impl Dialogue<u64, u64, u64> {
    gml! {
        asks u64 => u64;
        for n in 0..times {
            yield guard ask(n);
        }
    }
}

/// Up to 40 turns as text, when each question `n` is answered with `n + 1`: `?n`, each output, and `$`.
pub fn script<R, X>(dialogue: impl Dialogue<u64, u64, u64, R, X>) -> String {
    let (mut driver, mut turns) = (pin!(dialogue.by_hand()), Vec::new());
    while turns.len() < 40
        && let Some(turn) = driver.as_mut().next_turn()
    {
        turns.push(match turn {
            Turn::Output(output) => output.to_string(),
            Turn::Question(question) => {
                driver.as_mut().answer(question + 1).unwrap();
                format!("?{question}")
            }
            Turn::Done(_) => "$".to_owned(),
        });
    }
    turns.join(" ")
}

/// Is pending once, and wakes its task.
pub async fn pending_once() {
    let mut is_first = true;
    poll_fn(|context| {
        context.waker().wake_by_ref();
        if std::mem::take(&mut is_first) { Poll::Pending } else { Poll::Ready(()) }
    })
    .await;
}
