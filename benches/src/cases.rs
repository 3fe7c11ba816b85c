//! Every pairing of a workload with a peer.

use std::fmt;
use std::hint::black_box;

use ::gml::Computation;

use crate::consume::{Boxed, Holder, Inlined, Run, iterate};
use crate::functions::{bare, guarded, hidden_input};
use crate::peers::{async_gen, async_stream, corosensei, genawaiter, gml, unfold, written_out};
use crate::workload::ready_input;

#[derive(Clone, Copy)]
pub struct Case {
    pub workload: &'static str,
    pub holder: &'static str,
    pub peer: &'static str,
    run: fn(u64) -> Run,
}

impl Case {
    pub fn run(&self, items: u64) -> Run {
        black_box((self.run)(black_box(items)))
    }
}

impl fmt::Display for Case {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}, {}, {}", self.workload, self.holder, self.peer)
    }
}

fn stream_cases<H: Holder>() -> Vec<Case> {
    let mut cases = Vec::new();
    let mut add = |workload, peer, run| cases.push(Case { workload, holder: H::NAME, peer, run });
    macro_rules! peers {
        ($($peer:ident: $name:literal),*) => {$({
            struct Peer;
            add("one loop", $name, |n| H::consume($peer::one_loop::<H>(n), || {}));
            add("nested loops", $name, |n| H::consume($peer::nested::<H>(n), || {}));
            add("filter", $name, |n| H::consume($peer::filter::<H>(n), || {}));
            add("ready input", $name, |n| H::consume($peer::relay_ready::<H>(n), || {}));
            add("delegation ×1", $name, |n| H::consume($peer::depth_1::<H>(n), || {}));
            add("delegation ×8", $name, |n| H::consume($peer::depth_8::<H>(n), || {}));
            add("tree walk", $name, |n| H::consume($peer::tree_walk::<H>(n), || {}));
            add("256-byte items", $name, |n| H::consume($peer::large_items::<H>(n), || {}));
            add("channel", $name, |n| H::feed($peer::relay::<(H, Peer)>, n));
        })*};
    }
    peers! {
        gml: "gml",
        written_out: "written out",
        unfold: "unfold",
        async_stream: "async-stream",
        async_gen: "async-gen",
        genawaiter: "genawaiter",
        corosensei: "corosensei"
    }
    add("filter, no ticks", "gml", |n| H::consume(gml::filter_without_ticks::<H>(n), || {}));
    add("ready input, `continue`", "gml", |n| {
        H::consume(gml::relay_ready_with_continue::<H>(n), || {})
    });
    add("one loop, `.outputs()`", "gml", |n| H::consume(gml::one_loop::<(H,)>(n).outputs(), || {}));
    add("one loop, `.cooperative()`", "gml", |n| {
        H::consume(gml::one_loop::<(H, H)>(n).cooperative(), || {})
    });
    add("one loop, erased", "gml", |n| H::consume(gml::recursion::<H>(1, n), || {}));
    add("one loop, 1,000 erased levels down", "gml", |n| {
        H::consume(gml::recursion::<H>(1000, n), || {})
    });
    add("`loop`, `yield`", "gml", |n| H::consume(gml::with_loop::<H>(n), || {}));
    add("`handleit`, `put`", "gml", |n| H::consume(gml::with_handleit::<H>(n), || {}));
    cases
}

fn function_cases<H: Holder>() -> Vec<Case> {
    let mut cases = Vec::new();
    let holder = H::NAME_FOR_FUNCTIONS;
    let mut add = |workload, peer, run| cases.push(Case { workload, holder, peer, run });
    macro_rules! peers {
        ($($peer:ident: $name:literal),*) => {$(
            add("`loop`", $name, |n| H::finish($peer::with_loop::<H>(hidden_input(n))));
            add("`while`", $name, |n| H::finish($peer::with_while::<H>(hidden_input(n))));
            add("`for`", $name, |n| H::finish($peer::with_for::<H>(hidden_input(n))));
            add("`loop`, input inlined", $name, |n| H::finish($peer::with_loop::<H>(ready_input::<H>(n))));
            add("`while`, input inlined", $name, |n| H::finish($peer::with_while::<H>(ready_input::<H>(n))));
            add("`for`, input inlined", $name, |n| H::finish($peer::with_for::<H>(ready_input::<H>(n))));
        )*};
    }
    peers!(guarded: "gml", bare: "bare");
    cases
}

fn iterator_cases() -> [Case; 4] {
    let case = |workload, peer, run| Case { workload, holder: "iterator", peer, run };
    [
        case("one loop", "gml", |n| iterate(gml::one_loop::<()>(n).iter())),
        case("one loop", "from_fn", |n| iterate(written_out::one_loop_from_fn(n))),
        case("nested loops", "gml", |n| iterate(gml::nested::<()>(n).iter())),
        case("nested loops", "from_fn", |n| iterate(written_out::nested_from_fn(n))),
    ]
}

/// # Panics
///
/// If two cases of one workload disagree on the checksum.
pub fn cases() -> Vec<Case> {
    let cases = [
        stream_cases::<Inlined>(),
        stream_cases::<Boxed>(),
        iterator_cases().into(),
        function_cases::<Inlined>(),
        function_cases::<Boxed>(),
    ];
    let cases = cases.concat();
    for case in &cases {
        for other in cases.iter().filter(|other| other.workload == case.workload) {
            assert_eq!(case.run(500).checksum, other.run(500).checksum, "{case} against {other}");
        }
    }
    cases
}
