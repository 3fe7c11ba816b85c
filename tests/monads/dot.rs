//! Drawing processes.

use std::fmt;

use gml::Sum::{Inl, Inr};
use gml::monads::{Denotation, GuardedMonad, InterpretPut, Process};

use crate::support::{either, iterate, map, prefix};

/// The lines after the fixed ones at the top.
fn drawing(dot: &str) -> Vec<&str> {
    let lines = dot.lines().map(str::trim);
    lines.skip_while(|line| *line != "start -> s0;").skip(1).collect()
}

#[test]
fn a_loop_is_a_cycle_and_an_end_is_a_box() {
    type M = Process<u8>;
    let lap = either::<M, _>(prefix::<M, _>(1, M::unit(Inr(()))), M::unit(Inl(true)));
    let process = Denotation::<M, bool>::lift(iterate::<M, (), bool>((), move |()| lap.clone()));
    assert_eq!(
        drawing(&process.to_dot(usize::MAX)),
        [r#"s0_0 [shape=box, label="ret true"];"#, "s0 -> s0_0;", r#"s0 -> s0 [label="1"];"#, "}"]
    );
}

#[test]
fn what_lies_beyond_the_depth_is_marked() {
    type M = Process<u8>;
    let count = iterate::<M, u8, ()>(0, |n| map::<M, _, _>(M::put(n), move |()| Inr(n + 1)));
    assert_eq!(
        drawing(&Denotation::<M>::lift(count).to_dot(2)),
        [
            r#"s0 -> s1 [label="0"];"#,
            r#"s1 -> s2 [label="1"];"#,
            r#"s2 [shape=plaintext, label="…"];"#,
            "}"
        ]
    );
}

#[derive(Clone)]
struct Verbatim(String);

impl fmt::Debug for Verbatim {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.0)
    }
}

fn first_arrow(label: &str) -> String {
    let process = Denotation::<Process<Verbatim>>::lift(Process::put(Verbatim(label.to_owned())));
    drawing(&process.to_dot(1))[0].to_owned()
}

#[test]
fn labels_are_escaped() {
    assert_eq!(
        first_arrow("\"]; x -> y \\N &lt; é\n\0\\"),
        r#"s0 -> s1 [label="\"]; x -> y \\N &amp;lt; é\n\\u{0}\\"];"#
    );
}

#[test]
fn long_labels_are_broken_into_lines() {
    let line = "x".repeat(80);
    assert_eq!(first_arrow(&format!("{line}y")), format!(r#"s0 -> s1 [label="{line}\n" + "y"];"#));
}
