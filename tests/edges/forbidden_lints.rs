//! An expansion allows no lint, so any of them may be forbidden.
#![forbid(
    dead_code,
    unreachable_code,
    unreachable_patterns,
    unused_assignments,
    unused_braces,
    unused_imports,
    unused_labels,
    unused_macros,
    unused_must_use,
    unused_mut,
    unused_parens,
    unused_variables
)]

use std::future::ready;

use gml::monads::Outputs;
use gml::prelude::*;

use crate::common::{items, picture};

fn ones() -> impl Computation<u64, Never> {
    gml! { loop { yield 1; } }
}

#[test]
fn streams() {
    assert_eq!(gml::stream! { loop { yield 1; } }.trace(1).outputs, [1]);
    let failing = gml::try_stream! {
        for n in 1.. {
            if n == 2 { Err(n)?; }
            for await m in futures::stream::iter([n]) { if m > 0 { yield m } }
            async {}.await;
        }
    };
    assert_eq!(items(failing), [Ok(1), Err(2)]);
    assert_eq!(picture(gml::stream! { yields u64; for _ in 0..2 { ready(()).await } }), "$");
}

macro_rules! forms {
    ($($header:tt)*) => {
        gml! {
            $($header)*
            raises [guarded done: u64, never: ()];
            returns ();
            handle stop in { raise stop } with { yield 1 }
            handle unraised: () in { yield 2 } with {}
            x <- ret 3;
            handleit n = x in { if n < 4 { put(n) & raise n(n + 1) } }
            handleit a of { a => put(4) & raise b(5), b(n: u64) => if n == 0 { raise a } else { yield n } }
            raise done(6)
        }
    };
}

#[test]
fn the_papers_forms() {
    assert_eq!(forms!(yields u64;).trace(9).outputs, [1, 2, 3, 4, 5]);
    assert_eq!(forms!(monad Outputs<u64>;).trace(9).outputs, [1, 2, 3, 4, 5]);
}

#[test]
fn code_after_what_never_returns() {
    assert_eq!(gml! { returns (); init run ones() }.trace(1).outputs, [1]);
    assert_eq!(
        gml! { handle e: () in { run ones() } with { loop { yield 2 } } }.trace(1).outputs,
        [1]
    );
    let denoted = || gml! { monad Outputs<u64>; returns Never; loop { yield 1 } };
    assert_eq!(gml! { monad Outputs<u64>; returns (); init run denoted() }.trace(1).outputs, [1]);
    assert_eq!(gml! { monad Outputs<u64>; run denoted() }.trace(1).outputs, [1]);
}

#[test]
fn steps_in_macros() {
    let emitted = gml! {
        #![total]
        raises [guarded done: ()];
        returns ();
        macro_rules! emit { ($n:expr) => { for n in [$n] { if n > 0 { yield n } } } }
        emit!(1);
        assert_eq!(guard wait(ready(1)), 1);
        raise done
    };
    assert_eq!(picture(emitted), "1.$");
}
