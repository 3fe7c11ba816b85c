//! Each form of the paper, on the coroutine.

mod common;

use common::{picture, result, whole};
use gml::prelude::*;
use gml::{ErasedLocal, Trace};

/// N → N[1]: returns an even number, and outputs an odd one.
fn output_if_odd(n: u64) -> impl Computation<u64, u64, Guarded<()>> {
    gml! { raises [guarded odd]; if n.is_multiple_of(2) { ret n } else { put(n) & raise odd } }
}

/// N → 0[N]
fn echo(n: u64) -> impl Computation<u64, Never, Guarded<u64>> {
    gml! { raises [guarded done]; yield n; raise done(n + 1) }
}

#[test]
fn ret_is_a_value_and_does_not_leave_the_body() {
    assert_eq!(result(gml! { x <- ret 1; y <- ret (x + 1); ret x + y }), 3);
}

#[test]
fn bind_takes_any_pattern_and_a_type() {
    struct Point {
        x: u8,
    }
    let sum = gml! {
        (a, mut b): (u8, u8) <- ret (1, 2);
        Point { x } <- ret Point { x: 3 };
        whole @ [first, ..] <- ret std::convert::identity([4, 5]);
        v: Vec<u8> <- do { vec![6] };
        _ <- pred(1);
        b += 1;
        a + b + x + first + whole[1] + v[0]
    };
    assert_eq!(result(sum), 22);
}

#[test]
fn bind_runs_a_call_a_method_or_a_path() {
    struct Source;
    impl Source {
        fn next(&self) -> impl Computation<u64, u64> {
            gml! { yield 1; 10 }
        }
    }
    let stored = gml! { yield 2; 20 };
    let all = gml! { a <- Source.next(); b <- stored; c <- pred(5); (a, b, c) };
    assert_eq!(whole(all), (vec![1, 2], Outcome::Ret((10, 20, Sum::Inr(4)))));
}

#[test]
fn run_gives_a_sum_for_an_operation_with_a_guarded_exit() {
    let both = gml! { (run output_if_odd(2), run output_if_odd(3)) };
    assert_eq!(whole(both), (vec![3], Outcome::Ret((Sum::Inl(2), Sum::Inr(())))));
}

#[test]
fn question_mark_after_run_and_guard_applies_to_the_result() {
    let parse = |text: &'static str| gml! { text.parse::<u64>() };
    let sum = gml! {
        returns Result<u64, std::num::ParseIntError>;
        yield run parse("1")? + guard wait(async { "2".parse::<u64>() })?;
        Ok(run parse("x")?)
    };
    assert!(matches!(whole(sum), (outputs, Outcome::Ret(Err(_))) if outputs == [3]));
}

#[test]
fn gcase_guards_its_right_arm() {
    let until_even = gml! {
        handleit n = 7 in {
            gcase output_if_odd(n) of { inl even => ret even, inr () => raise n(n / 2) }
        }
    };
    assert_eq!(whole(until_even), (vec![7, 3, 1], Outcome::Ret(0)));
}

#[test]
fn gcase_takes_an_operation_without_a_guarded_exit() {
    assert_eq!(result(gml! { gcase pred(0) of { inl x => ret x, inr y => init y } }), inl(()));
}

#[test]
fn and_chains_with_and_without_parentheses() {
    let steps = gml! { put(1) & tick() & (put(2) & (ret ())); put(3) & do { yield 4 } yield 5; };
    assert_eq!(picture(steps), "1.2345$");
}

#[test]
fn and_before_anything_else_is_rusts() {
    let mask = |n: u8| n | 1;
    assert_eq!(result(gml! { mask(6) & mask(4) & (mask(12) & 7) }), 5);
}

#[test]
fn guard_gives_the_exit() {
    assert_eq!(whole(gml! { let n = guard echo(1); guard echo(n) }), (vec![1, 2], Outcome::Ret(3)));
}

#[test]
fn a_users_own_put_is_run_as_written() {
    let put = |n| gml! { raises [guarded done]; yield n; yield n; raise done };
    assert_eq!(picture(gml! { put(1) & ret (); guard put(2); }), "1122$");
}

#[test]
fn case_takes_sums_and_products_apart() {
    let nested = gml! {
        case inr::<(), _>((1, 2)) of {
            inl () => ret 0,
            inr pair => case pair of { (x, y) => ret x * 10 + y }
        }
    };
    assert_eq!(result(nested), 12);
    assert_eq!(
        result(gml! { case inl::<_, u8>((3, 4)) of { inr(n) => n, inl(a, b) => a + b } }),
        7
    );
}

#[test]
fn init_takes_either_empty_type() {
    fn stop() -> ! {
        unreachable!()
    }
    let reached = gml! {
        case run put(1) of { inl never => init never, inr () => if false { init stop() } else { 2 } }
    };
    assert_eq!(result(reached), 2);
}

#[test]
fn handle_binds_the_payload() {
    assert_eq!(result(gml! { handle e in { raise e(4) } with { e + 1 } }), 5);
    assert_eq!(result(gml! { handle e(a, b) in { raise e(4, 5) } with { a * b } }), 20);
    assert_eq!(result(gml! { handle e: &[u8] in { raise e(&[1, 2]) } with { e.len() } }), 2);
    assert_eq!(result(gml! { handle e in { ret 1 } with { ret 2 } }), 1);
}

#[test]
fn an_inner_exception_shadows_an_outer_one_but_not_in_its_handler() {
    let shadowed = gml! {
        handle e in { handle e in { raise e(1) } with { yield e; raise e(e + 1) } } with { yield e; }
    };
    assert_eq!(picture(shadowed), "12$");
}

#[test]
fn exceptions_and_variables_are_separate_name_spaces() {
    assert_eq!(result(gml! { let e = 1; handle e in { let e = e + 1; raise e(e) } with { e } }), 2);
}

#[test]
fn handleit_runs_again_on_each_raise() {
    let fibonacci = gml! { handleit e(a, b) = (0, 1) in { put(a) & raise e(b, a + b) } };
    assert_eq!(
        fibonacci.trace(6),
        Trace::<_, ()> { outputs: vec![0, 1, 1, 2, 3, 5], outcome: None }
    );
}

#[test]
fn the_header_orders_the_exceptions_of_the_type() {
    fn pick(n: u64) -> impl Computation<u64, u64, Guarded<u8, Unguarded<&'static str>>> {
        gml! {
            raises [guarded late: u8, early];
            if n == 0 { raise early("zero") }
            yield n;
            if n == 1 { raise late(1) }
            if n == 2 { return 20 }
            30
        }
    }
    assert_eq!(whole(pick(0)).1, Outcome::Raise(Guarded::Next(Unguarded::Here("zero"))));
    assert_eq!(whole(pick(1)).1, Outcome::Raise(Guarded::Here(1)));
    assert_eq!(whole(pick(2)).1, Outcome::Ret(20));
    assert_eq!(whole(pick(3)).1, Outcome::Ret(30));
}

#[test]
fn question_mark_leaves_a_body_with_exceptions_by_its_result() {
    let first =
        gml! { raises [never: ()]; let n = [0_u8; 0].first()?; yield u64::from(*n); Some(()) };
    assert_eq!(whole(first), (vec![], Outcome::Ret(None)));
}

#[test]
fn application_routes_exceptions_by_position() {
    fn lap(n: u64) -> impl Computation<u64, Never, Guarded<u64, Unguarded<char>>> {
        gml! { raises [guarded again, stop]; if n == 3 { raise stop('x') } put(n) & raise again(n + 1) }
    }
    let laps = gml! {
        handle out in { handleit n = 0 in { init run lap(n) raises [guarded n, out] } } with { out }
    };
    assert_eq!(whole(laps), (vec![0, 1, 2], Outcome::Ret('x')));
}

#[test]
fn guardedness_passes_through_higher_order_functions() {
    fn iterate<C: Computation<u64, (), Guarded<u64>>>(
        lap: impl Fn(u64) -> C,
    ) -> impl Computation<u64> {
        gml! { handleit n = 1 in { run lap(n) raises [guarded n] } }
    }
    let limit = 8;
    let doubling =
        move |n| gml! { raises [guarded next]; if n <= limit { put(n) & raise next(n * 2) } };
    assert_eq!(picture(iterate(doubling)), "1248$");
}

#[test]
fn a_function_can_be_a_payload() {
    type Function = Box<dyn Fn(u64) -> ErasedLocal<'static, u64, u64>>;
    let applied = gml! {
        handle f: Function in { raise f(Box::new(|n| gml! { yield n; n + 1 }.erase_local())) }
        with { n <- f(1); run f(n) }
    };
    assert_eq!(whole(applied), (vec![1, 2], Outcome::Ret(3)));
}

#[test]
fn forms_stand_wherever_an_expression_may() {
    let everywhere = gml! {
        let array = [guard echo(1), do { 5 }];
        let range = guard echo(2)..handle e in { raise e(5) } with { e };
        assert_eq!(guard echo(3), 4, "{}", ret "unequal");
        match guard echo(4) {
            n if guard echo(n) > 9 => unreachable!(),
            _ => format!("{array:?} {range:?} {:?}", vec![run pred(1)]),
        }
    };
    assert_eq!(
        whole(everywhere),
        (vec![1, 2, 3, 4, 5], Outcome::Ret("[2, 5] 3..5 [Inr(0)]".to_owned()))
    );
}

#[test]
fn no_word_is_reserved() {
    fn run(n: u64) -> u64 {
        n + 1
    }
    let words = gml! {
        let returns = [1];
        let handle = async { 1 };
        let (guard, init, raise, gcase, handleit, ret) = (2_u32, 3, 4, 5, 6, 7);
        let cases = [8, 9];
        yield handle.await;
        yield guard as u64;
        for case in cases { yield case }
        let Some(ret) = Some(ret) else { return };
        match init { raise if raise > 9 => {} init => yield run(init) }
        if gcase < -1 { yield 0 }
        yield raise + handleit + ret - returns[0];
    };
    assert_eq!(whole(words).0, [1, 2, 8, 9, 4, 16]);
}

#[test]
fn headers_come_in_any_order_and_coerce() {
    let shown = gml! {
        returns Box<dyn std::fmt::Display>;
        yields &[u8];
        yield &[1];
        yield &[2, 3];
        if false { return Box::new('a') }
        Box::new(4)
    };
    let (outputs, Outcome::Ret(result)) = whole(shown);
    assert_eq!((outputs, result.to_string()), (vec![&[1][..], &[2, 3]], "4".to_owned()));
}

#[test]
fn succ_counts_from_zero() {
    assert_eq!(result(gml! { run pred(succ(succ(zero()))) }), inr(1));
}

#[test]
#[should_panic = "`succ` overflowed"]
fn succ_panics_on_overflow() {
    let _ = succ(u64::MAX);
}

#[test]
fn forms_with_exits_stand_in_a_macros_arguments() {
    let inside = gml! {
        handle e in {
            assert!(gcase output_if_odd(1) of { inl(_) => false, inr(()) => true });
            assert!(gcase output_if_odd(2) of { inl(n) => n == 2, inr _ => false });
            let _ = format!("{:?}", run echo(3) raises [guarded e]);
        } with { yield e }
    };
    assert_eq!(picture(inside), "134$");
}

#[test]
fn bind_runs_a_body_and_a_call_in_parentheses() {
    let half = |n: u64| gml! { yield n; inl::<u64, u64>(n / 2) };
    let all =
        gml! { a <- gml! { yield 1; 10 }.erase(); Sum::Inl(b) | Sum::Inr(b) <- (half(4)); a + b };
    assert_eq!(whole(all), (vec![1, 4], Outcome::Ret(12)));
}

#[test]
fn an_operation_may_come_as_a_fragment() {
    macro_rules! for_ever {
        ($operation:expr) => {
            gml! { handleit r#e = () in { $operation & raise e } }
        };
    }
    assert!(for_ever!(put(1)).iter().take(2).eq([1, 1]));
}

#[test]
fn a_form_may_end_the_range_of_a_for() {
    assert_eq!(picture(gml! { for n in 0..do { yield 9; 2 } { yield n } }), "901$");
}
