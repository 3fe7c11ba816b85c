//! Two vending machines with the same traces, which a customer can tell apart.
//!
//! `cargo run --example vending` compares them, and `cargo run --example vending -- --dot` prints
//! them for Graphviz.

use gml::monads::{Denotation, FiniteTraces, InterpretPut, InterpretToss, Process, toss};
use gml::prelude::*;

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Action {
    Coin,
    Tea,
    Coffee,
}

/// A monad with what a machine needs.
trait Machine: InterpretPut<Output = Action> + InterpretToss {}

impl<M: InterpretPut<Output = Action> + InterpretToss> Machine for M {}

/// Takes the coin, and then offers both drinks. It serves customers until it sells a coffee.
fn fair<M: Machine>() -> Denotation<M> {
    gml! {
        monad M;
        handleit next = () in {
            put(Action::Coin) & do {
                tea <- toss();
                if tea { put(Action::Tea) & raise next } else { put(Action::Coffee) & ret () }
            }
        }
    }
}

/// The same, but it has settled on the drink by the time that it takes the coin.
fn rigged<M: Machine>() -> Denotation<M> {
    gml! {
        monad M;
        handleit next = () in {
            tea <- toss();
            put(Action::Coin) & do {
                if tea { put(Action::Tea) & raise next } else { put(Action::Coffee) & ret () }
            }
        }
    }
}

fn comparison() -> String {
    let traces = |machine: Denotation<FiniteTraces<Action>>| {
        machine.traces(6).expect("each machine has one state")
    };
    let mut lines: Vec<_> =
        traces(fair()).iter().map(|(actions, ())| format!("{actions:?}")).collect();
    lines.push(format!("same traces: {}", traces(fair()) == traces(rigged())));
    let difference = fair::<Process<Action>>().difference(&rigged());
    lines.push(match difference.expect("each machine has one state") {
        Some(experiment) => format!("not bisimilar: {experiment}"),
        None => "bisimilar".to_owned(),
    });
    lines.join("\n") + "\n"
}

fn drawings() -> String {
    [fair::<Process<Action>>(), rigged()].map(|machine| machine.to_dot(10)).concat()
}

fn main() {
    if std::env::args().any(|argument| argument == "--dot") {
        print!("{}", drawings());
    } else {
        print!("{}", comparison());
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_machines_have_the_same_traces_and_are_not_bisimilar() {
        assert_eq!(
            comparison(),
            "[Coin, Tea, Coin, Tea, Coin, Coffee]\n\
             [Coin, Tea, Coin, Coffee]\n\
             [Coin, Coffee]\n\
             same traces: true\n\
             not bisimilar: only the second process can output Coin so that it cannot output Tea\n"
        );
    }

    #[test]
    fn only_the_rigged_machine_branches_on_the_coin() {
        let drawings = drawings();
        let arrows: Vec<_> = drawings
            .lines()
            .filter(|line| line.contains("-> s") && line.contains("label"))
            .map(str::trim)
            .collect();
        assert_eq!(
            arrows,
            [
                r#"s0 -> s1 [label="Coin"];"#,
                r#"s1 -> s2 [label="Coffee"];"#,
                r#"s1 -> s0 [label="Tea"];"#,
                r#"s0 -> s1 [label="Coin"];"#,
                r#"s0 -> s2 [label="Coin"];"#,
                r#"s1 -> s3 [label="Coffee"];"#,
                r#"s2 -> s0 [label="Tea"];"#,
            ]
        );
    }
}
