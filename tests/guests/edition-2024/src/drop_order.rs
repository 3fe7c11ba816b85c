//! Temporaries and drops come in the order of a plain `async` block of the same edition.
#![allow(
    if_let_rescope,
    tail_expr_drop_order,
    reason = "these bodies hold, on purpose, what the editions disagree on"
)]

use std::sync::mpsc::{Sender, channel};

use futures::executor::block_on;
use gml::prelude::*;

struct Log(Sender<&'static str>);

impl Log {
    fn note(&self, event: &'static str) {
        self.0.send(event).unwrap();
    }

    const fn value(&self, name: &'static str) -> Noisy<'_> {
        Noisy(self, name)
    }
}

/// Logs its name when it is dropped.
struct Noisy<'a>(&'a Log, &'static str);

impl Noisy<'_> {
    const fn name(&self) -> &'static str {
        self.1
    }

    fn find(&self, letter: char) -> Option<usize> {
        self.1.find(letter)
    }
}

impl Drop for Noisy<'_> {
    fn drop(&mut self) {
        self.0.note(self.1);
    }
}

fn events(program: impl FnOnce(&Log)) -> Vec<&'static str> {
    let (sender, receiver) = channel();
    program(&Log(sender));
    receiver.iter().collect()
}

/// Runs one text as a plain block, where `out!` logs, and as each kind of body, where it yields to
/// a consumer that logs.
macro_rules! assert_same_order {
    ($log:ident, $out:ident, { $($body:tt)* }) => {
        let plain = events(|$log| {
            macro_rules! $out { ($event:expr_2021) => { $log.note($event) } }
            block_on(async move { $($body)* });
        });
        let checked = events(|$log| {
            let body = gml! { macro_rules! $out { ($event:expr_2021) => { yield $event } } $($body)* };
            body.iter().for_each(|event| $log.note(event));
        });
        let total = events(|$log| {
            let body = gml::stream! {
                #![total]
                macro_rules! $out { ($event:expr_2021) => { yield $event } }
                $($body)*
            };
            body.iter().for_each(|event| $log.note(event));
        });
        assert!(plain.len() > 1);
        assert_eq!(checked, plain);
        assert_eq!(total, plain);
    };
}

#[test]
fn locals_and_statement_temporaries() {
    assert_same_order!(log, out, {
        let _first = log.value("first");
        let extended = &log.value("extended");
        out!(log.value("operand").name());
        out!(extended.name());
        let _last = log.value("last");
    });
}

#[test]
fn the_tail_of_the_body() {
    assert_same_order!(log, out, {
        let _local = log.value("local");
        out!("step");
        log.note(log.value("tail").name().trim_start_matches('t'))
    });
}

#[test]
#[allow(clippy::semicolon_if_nothing_returned, reason = "the tail is the subject")]
fn the_tails_of_blocks_and_loop_bodies() {
    assert_same_order!(log, out, {
        let name = {
            let _local = log.value("block local");
            out!("step");
            log.value("block tail").name()
        };
        for _ in 0..2 {
            let _local = log.value("lap local");
            out!(name);
            log.note(log.value("lap tail").name().trim_start_matches('l'))
        }
    });
}

#[test]
fn the_scrutinees_of_if_let_and_match() {
    assert_same_order!(log, out, {
        if let Some(at) = log.value("if let").find('x') {
            out!(&"then"[at..]);
        } else {
            out!("else");
        }
        match log.value("match").find('a') {
            Some(0) => out!("first"),
            Some(_) => out!("later"),
            None => out!("none"),
        }
        let Some(_) = log.value("let else").find('x') else {
            out!("diverge");
            return;
        };
    });
}

#[test]
fn the_heads_of_loops() {
    assert_same_order!(log, out, {
        for _ in 0..log.value("for").name().len() {
            out!("for lap");
        }
        let mut letter = 'w';
        while let Some(at) = log.value("while let").find(letter) {
            out!(&"while let lap"[at..]);
            letter = 'x';
        }
        while log.value("x while").find(letter).is_some() {
            out!("while lap");
            letter = 'y';
        }
        out!("end");
    });
}

#[test]
fn items_and_iterators_on_a_jump() {
    assert_same_order!(log, out, {
        'outer: for item in [log.value("a"), log.value("b"), log.value("c")] {
            let _local = log.value("local");
            for _ in [log.value("ignored"), log.value("unvisited")] {
                out!("lap");
                match item.name() {
                    "a" => continue 'outer,
                    "b" => break 'outer,
                    _ => {}
                }
            }
        }
        out!("end");
    });
}

#[test]
fn ignored_items_of_a_loop_that_may_tick() {
    assert_same_order!(log, out, {
        let mut names = ["a", "b"].into_iter();
        for (_, skip) in
            std::iter::from_fn(|| names.next().map(|name| (log.value(name), 0))).take(2)
        {
            log.note("lap");
            if skip > 0 {
                out!("never");
            }
        }
    });
}

#[test]
fn a_cancelled_body_drops_its_locals_and_then_its_captures() {
    let plain = events(|log| {
        let captured = log.value("captured");
        let future = async move {
            let _local = log.value("local");
            std::future::pending::<()>().await;
            drop(captured);
        };
        assert_eq!(futures::FutureExt::now_or_never(future), None);
    });
    let checked = events(|log| {
        let captured = log.value("captured");
        let body = gml! { let _local = log.value("local"); yield; drop(captured); };
        assert_eq!(body.iter().next(), Some(()));
    });
    assert_eq!(plain, ["local", "captured"]);
    assert_eq!(checked, plain);
}
