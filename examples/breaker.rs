//! A circuit breaker as a system of equations: run on tokio, and drawn as a `Process`.
//!
//! `cargo run --example breaker` runs it, and `cargo run --example breaker -- --dot` prints its states
//! for Graphviz. Both come from the one text in `breaker!`.

use std::time::Duration;

use futures::{Stream, StreamExt};
use gml::monads::{Denotation, Process, toss};
use gml::prelude::*;
use tokio::time::{Instant, sleep};

const FAILURES_TO_OPEN: u32 = 2;
const COOLING_OFF: Duration = Duration::from_millis(200);

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Event {
    Served,
    Failed,
    Opened,
}

/// The breaker, given its headers, how it calls the service, and how it lets time pass.
macro_rules! breaker {
    (headers { $($headers:tt)* } call { $($call:tt)* } cool_off { $($cool_off:tt)* }) => {
        gml! {
            $($headers)*
            handleit closed(0) of {
                closed(failures: u32) => {
                    // This raise needs no guard, since no cycle can do without the one in `open`.
                    if failures == FAILURES_TO_OPEN { raise open }
                    if $($call)* {
                        put(Event::Served) & raise closed(0)
                    } else {
                        put(Event::Failed) & raise closed(failures + 1)
                    }
                },
                open => {
                    yield Event::Opened;
                    $($cool_off)*
                    raise half_open
                },
                half_open => if $($call)* {
                    put(Event::Served) & raise closed(0)
                } else {
                    put(Event::Failed) & raise open
                },
            }
        }
    };
}

fn on_tokio(mut service: impl AsyncFnMut() -> bool) -> impl Stream<Item = Event> {
    breaker! { headers {} call { service().await } cool_off { guard wait(sleep(COOLING_OFF)); } }
}

/// Every way that the breaker can go, against a service that may fail at any call.
fn as_process() -> Denotation<Process<Event>> {
    breaker! { headers { monad Process<Event>; } call { run toss() } cool_off {} }
}

/// The first events against a service that is down from its second call to its fourth, with their times.
async fn outage() -> Vec<(u128, Event)> {
    let (start, mut calls) = (Instant::now(), 0);
    let service = async move || {
        calls += 1;
        !(2..=4).contains(&calls)
    };
    on_tokio(service).map(|event| (start.elapsed().as_millis(), event)).take(8).collect().await
}

#[tokio::main]
async fn main() {
    if std::env::args().any(|argument| argument == "--dot") {
        return print!("{}", as_process().to_dot(10));
    }
    for (time, event) in outage().await {
        println!("{time:>4} ms  {event:?}");
    }
}

#[cfg(test)]
mod tests {
    use super::Event::*;
    use super::*;

    #[tokio::test(start_paused = true)]
    async fn it_opens_cools_off_and_closes_again() {
        let before = [(0, Served), (0, Failed), (0, Failed), (0, Opened)];
        let after = [(200, Failed), (200, Opened), (400, Served), (400, Served)];
        assert_eq!(outage().await, [before, after].concat());
    }

    #[test]
    fn the_drawing_has_three_states() {
        // Half open behaves as closed does after one failure, so the two are drawn as one.
        let drawing = as_process().to_dot(10);
        let arrows = |event| drawing.lines().filter(|line| line.contains(event)).count();
        assert_eq!(["Served", "Failed", "Opened"].map(arrows), [2, 2, 1], "{drawing}");
    }
}
