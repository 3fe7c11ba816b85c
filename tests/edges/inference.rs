//! What the expansion adds for a better error or a wider form costs no program its types or its `Send`.

use std::cell::Cell;
use std::error::Error;
use std::rc::Rc;

use futures::{StreamExt, stream};
use gml::prelude::*;

use crate::common::picture;

fn sendable<T: Send>(value: T) -> T {
    value
}

#[test]
#[deny(unused_parens)]
fn for_await_does_not_keep_an_item_that_its_variables_have_given_away() {
    let items = || stream::iter([1]).map(Ok::<u64, Box<dyn Error>>);
    assert_eq!(
        picture(sendable(gml! { for await x in items() { let n = x.unwrap(); yield n } })),
        "1$"
    );
    let pairs = || stream::iter([1]).map(|n| (Rc::new(n), n));
    assert_eq!(
        picture(sendable(gml! { for await (shared, n) in pairs() { drop(shared); yield n } })),
        "1$"
    );
    let either = || stream::iter([Ok((1, 0)), Err((2, 0))]);
    assert_eq!(picture(gml! { for await (Ok(x) | Err(x)) in either() { yield x.0 } }), "12$");
    assert_eq!(
        picture(gml! { for await (Ok((x, _)) | Err((x, _))) in either() { yield x } }),
        "12$"
    );
}

#[test]
fn a_case_that_binds_nothing_does_not_ask_for_sync() {
    let unshared = || inl::<_, ()>(Cell::new(0));
    assert_eq!(
        picture(sendable(
            gml! { let x = unshared(); case x of { inl _ => yield 1, inr _ => yield 2 } }
        )),
        "1$"
    );
    assert_eq!(
        picture(sendable(gml! { case unshared() of { inr () => yield 2, inl _ => yield 1 } })),
        "1$"
    );
}

#[test]
fn a_case_that_binds_nothing_still_says_that_its_value_is_a_sum() {
    fn any<T>() -> T {
        unreachable!()
    }
    let unraised = gml! { handle e in { yield 1; } with { case e of { inl () => yield 2, inr () => yield 3 } } };
    assert_eq!(picture(unraised), "1$");
    let open =
        gml! { yield 1; if false { case any() of { inl () => yield 2, inr () => yield 3 } } };
    assert_eq!(picture(open), "1$");
}

#[test]
#[allow(unreachable_code, clippy::diverging_sub_expression, reason = "the value never comes")]
fn a_case_takes_a_value_that_never_comes() {
    let unfinished =
        gml! { yield 1; if false { case todo!() of { inl _ => yield 2, inr _ => yield 3 } } };
    assert_eq!(picture(unfinished), "1$");
}

#[test]
fn a_closure_called_wait_is_only_borrowed_by_a_call() {
    let sums = gml::stream! {
        let mut sum = 0;
        let mut wait = |n: u64| { sum += n; sum };
        yield wait(async { 1 }.await);
        yield wait(async { 2 }.await);
    };
    assert_eq!(picture(sums), "13$");
}

#[test]
#[allow(unreachable_code, clippy::diverging_sub_expression, reason = "this `tick` never returns")]
fn a_function_called_put_may_leave_its_type_open() {
    fn put<T: From<u8>>(n: u8) -> T {
        n.into()
    }
    fn tick() -> ! {
        unreachable!()
    }
    assert_eq!(gml! { returns u32; yield 1; put(7) }.trace(3).outcome, Some(Outcome::Ret(7)));
    assert_eq!(
        picture(gml::stream! { yield 1; match 0 { 1 => tick(), 2 => { tick(); } _ => {} } }),
        "1$"
    );
}

#[test]
#[expect(
    clippy::let_with_type_underscore,
    clippy::let_unit_value,
    reason = "async-stream takes it"
)]
fn the_type_of_a_yield_may_be_left_to_inference() {
    assert_eq!(picture(gml::stream! { let _: _ = yield 2; }), "2$");
}

#[test]
#[allow(unreachable_code, reason = "the body's end is never reached")]
fn a_question_mark_has_a_place_if_the_body_returns_a_result() {
    fn fail() -> ! {
        unreachable!()
    }
    let body = gml! { if true { return Ok::<(), ()>(()) } Ok(())?; fail(); yield 1; };
    assert_eq!(body.trace(1).outcome, Some(Outcome::Ret(Ok(()))));
}

#[test]
#[allow(
    unreachable_code,
    unused_variables,
    clippy::let_and_return,
    reason = "the path ends inside a tuple of open type"
)]
fn init_takes_any_type_inside_a_tuple() {
    let pair = gml! {
        let pair: (u64, u64) = case inl::<u64, Never>(2) of { inr n => { let pair = (init n, 1); pair }, inl n => (n, 1) };
        yield pair.0;
    };
    assert_eq!(picture(pair), "2$");
}

#[test]
fn a_case_reads_a_field_where_it_lies() {
    #[repr(C, packed)]
    struct Packed<T>(u8, T);
    struct Fields {
        flag: bool,
        owned: Sum<String, ()>,
    }
    let (one, many) = (Packed(0, inl::<u64, u64>(2)), &Packed(0, [inr::<u64, u64>(2)]));
    let fields = Fields { flag: false, owned: inl("kept".to_owned()) };
    let sides = gml! {
        yield case one.1 of { inl _ => 1, inr _ => 2 };
        yield case (many.1[0]) of { inl _ => 1, inr _ => 2 };
        yield case fields.owned of { inl _ => 1, inr _ => 2 };
        yield case fields.flag of { inl () => 1, inr () => 2 };
        assert_eq!(fields.owned, inl("kept".to_owned()));
    };
    assert!(sides.iter().eq([1, 2, 1, 2]));
}

#[test]
fn a_closure_only_borrows_the_field_of_a_case() {
    struct Fields {
        owned: Sum<String, ()>,
    }
    let sides = gml! {
        let fields = Fields { owned: inl(String::new()) };
        let side = || case fields.owned of { inl _ => 1, inr _ => 2 };
        yield side() + side();
        yield async { case fields.owned of { inl _ => 1, inr _ => 2 } }.await;
        drop(fields);
    };
    assert_eq!(picture(sides), "21$");
}

#[test]
fn a_case_leaves_the_type_in_a_tuple_open() {
    let sides = gml! {
        let mut pair = (inl(1), 0);
        yield case pair.0 of { inl _ => 1, inr _ => 2 };
        pair.0 = inr(String::new());
        handleit state = (inl(1), pair) in {
            case state.0 of { inl _ => put(3) & raise state(inr(String::new()), state.1), inr _ => yield 4 }
        }
    };
    assert_eq!(picture(sides), "134$");
}
