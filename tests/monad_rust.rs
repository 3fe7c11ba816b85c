//! Rust's own expressions and statements round a step, under `monad M;`.
#![cfg(feature = "monads")]
#![deny(unfulfilled_lint_expectations, unused)]

use gml::monads::{Denotation, Outputs};
use gml::prelude::*;

/// Runs one text as a coroutine and in `Outputs`, and expects these outputs of both.
macro_rules! outputs {
    ($($name:ident: { $($body:tt)* } => $outputs:expr;)+) => {$(
        #[test]
        fn $name() {
            let ran = gml! { yields u64; returns (); $($body)* }.trace(20);
            assert_eq!(ran.outputs, $outputs);
            assert_eq!(gml! { monad Outputs<u64>; returns (); $($body)* }.trace(20), ran);
        }
    )+};
}

#[derive(Clone)]
struct Point {
    x: u64,
}

impl Point {
    fn plus(self, others: Vec<u64>) -> Denotation<Outputs<u64>> {
        gml! { monad Outputs<u64>; yield self.x; yield self.x + others[0] + others.len() as u64; }
    }
}

fn no() -> bool {
    false
}

fn give_up() -> ! {
    panic!("this branch is not taken")
}

fn same<T>(value: T) -> T {
    value
}

/// # Safety
///
/// Any call is safe.
unsafe fn seven() -> u64 {
    7
}

outputs! {
    steps_inside_values_run_from_left_to_right: {
        let array = [{ yield 1; 10 }];
        let pair = ({ yield 2; 20 }, { yield 3; 30 });
        let point = Point { x: { yield 4; 40 } };
        let list = vec![{ yield 5; 50 }; 1];
        x <- ret (same({ yield 6; 60 }) + 1);
        yield array[0] + pair.0 + pair.1 + point.x + list[0] + x;
    } => [1, 2, 3, 4, 5, 6, 211];

    a_step_s_value_is_a_temporary: {
        yield { yield 1; 2..9 }.next().unwrap();
        yield (do { yield 3; vec![4] }).pop().unwrap();
        match run pred(6) { Sum::Inr(ref mut n) => yield std::mem::take(n), Sum::Inl(()) => {} }
    } => [1, 2, 3, 4, 5];

    a_run_of_steps_loses_none: {
        yield 1; yield 2; yield 3; yield 4; yield 5; yield 6; yield 7; yield 8; yield 9;
    } => [1, 2, 3, 4, 5, 6, 7, 8, 9];

    and_binds_tighter_than_or: {
        let found = { yield 1; no() } && { yield 2; !no() }
            || { yield 3; !no() } && { yield 4; !no() }
            || { yield 5; no() };
        yield u64::from(found);
        if !no() && { yield 6; no() } { yield 7 } else if !no() || { yield 8; no() } { yield 9 }
    } => [1, 3, 4, 1, 6, 9];

    a_let_chain_may_start_with_a_step: {
        if let Sum::Inr(n) = run pred(3) && n > 1 { yield n }
    } => [2];

    a_let_chain_uses_its_own_variables: {
        yield 1;
        if let Some(word) = same(Some("ab")) && let Some(last) = word.bytes().last() && last.is_ascii() {
            yield u64::from(last);
        }
    } => [1, 98];

    a_closure_s_let_chain_lends_its_variables_to_the_loop: {
        let length = |mut words: Vec<&str>| {
            let mut length = 0;
            while let Some(word) = words.pop() && length < 2 { length += word.len() as u64 }
            length
        };
        yield length(vec!["a", "bc"]);
    } => [2];

    a_match_without_a_step_is_a_value: {
        yield 1;
        yield match same(Some("ab")) { Some(word) if word.is_ascii() => word.len() as u64, _ => 0 };
    } => [1, 2];

    a_pattern_binds_a_field_by_its_name: {
        yield 1;
        let Point { x } = same(Point { x: 3 });
        yield x.pow(2);
    } => [1, 9];

    a_variable_may_get_its_value_later: {
        yield 1;
        let late;
        if no() { late = 2; drop(late.to_string()) } else { late = 3_u64 }
        yield late;
    } => [1, 3];

    a_field_or_a_path_is_no_use_of_a_variable: {
        let (mut x, mut max) = (String::new(), 0);
        x.push('a');
        max += x.into_bytes().len() as u64;
        yield max;
        yield u64::max(2, Point { x: 3 }.x);
    } => [1, 3];

    a_generic_function_stays_generic: {
        yield 1;
        yield *same(&2) + u64::from(*same(&3_u8));
    } => [1, 5];

    an_unsafe_block_covers_its_steps: {
        unsafe { yield seven() }
        yield 1 + unsafe { yield seven(); seven() };
    } => [7, 7, 8];

    a_semicolon_drops_a_value: {
        () <- do { yield 1; run pred(1); };
        () <- do { yield 2; same(3); };
        yield 3;
        #[cfg(any())]
        same(4)
    } => [1, 2, 3];

    a_branch_that_never_ends_has_any_type: {
        let side = same(inl::<(), ()>(()));
        handle e in {
            let n = match same(9) {
                0 => { raise e; }
                1 => { do { yield 0; raise e; }; }
                2 => { if no() { raise e } else { return }; }
                3 => { match no() { true => raise e, false => panic!() }; }
                4 => { case side of { inl _ => raise e, inr _ => return }; }
                5 => { put(0) & raise e; }
                6 => { gcase put(0) of { inl never => init never, inr _ => raise e }; }
                7 => { (raise e); }
                8 => { yield 0; give_up() }
                n => n,
            };
            yield n;
        } with {}
    } => [9];

    a_branch_that_may_end_gives_nothing: {
        () <- do { if no() { return } else { run pred(1) }; };
        () <- do { if !no() { run pred(1) } else { return }; };
        yield 1;
    } => [1];

    an_attribute_stands_once: {
        #[expect(unused_parens)]
        if (no()) { yield 0 }
        yield 1; yield 2; yield 3; yield 4;
    } => [1, 2, 3, 4];
}

#[test]
fn a_todo_may_stand_for_any_operand() {
    let unfinished = gml! {
        monad Outputs<u64>;
        match same(9) {
            0 => yield todo!(),
            1 => return todo!(),
            2 => if todo!() { yield 0 },
            3 => handleit n: u64 = todo!() in { yield n },
            n => yield n,
        }
    };
    assert_eq!(unfinished.trace(2).outputs, [9]);
}

#[test]
#[expect(unreachable_code)]
fn what_never_ends_has_any_type_in_a_tuple() {
    let pair = gml! {
        monad Outputs<u64>;
        case inr::<Never, u64>(1) of {
            inl never => ret (init never, 0),
            inr n => if no() { ret (todo!(), 0) } else { put(n) & ret (n, 2) }
        }
    };
    assert_eq!(pair.trace(2).outcome, Some(Outcome::Ret((1, 2))));
}

#[test]
#[should_panic = "found Inr(2)"]
fn a_panic_s_message_may_take_a_step() {
    let panics: Denotation<Outputs<u64>> =
        gml! { monad Outputs<u64>; panic!("found {:?}", run pred(3)) };
    let _ = panics.trace(1);
}

#[test]
fn a_body_reads_what_is_outside_it() {
    assert_eq!(Point { x: 1 }.plus(vec![10]).trace(3).outputs, [1, 12]);
}
