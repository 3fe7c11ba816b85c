//! The user's names mean the user's things.

use std::cell::RefCell;

use futures::stream;
use gml::prelude::*;

use crate::common::{picture, whole};

#[test]
#[expect(non_upper_case_globals, reason = "it has the name of the expansion's variable")]
fn an_item_does_not_hide_the_port() {
    let stepping = gml! { raises [guarded done]; returns (); const gml_port: u64 = 7; yield gml_port; raise done };
    assert_eq!(picture(stepping), "7$");
}

#[test]
fn a_variable_is_not_hidden_by_the_witness() {
    let (unguarded_loop, unguarded_loop0) = (5, 6);
    assert_eq!(gml! { loop { yield unguarded_loop + unguarded_loop0; } }.trace(1).outputs, [11]);
    assert_eq!(gml! { loop { yield format!("{unguarded_loop}"); } }.trace(1).outputs, ["5"]);
}

#[test]
#[expect(
    dead_code,
    clippy::wrong_self_convention,
    reason = "the expansion must call none of these"
)]
fn a_traits_method_is_not_taken_for_the_expansions() {
    trait Everything: Sized {
        fn must_end(self) {}
        fn bound(self) {}
        fn as_mut(self) {}
        fn order(self) {}
    }
    impl<T> Everything for T {}

    let total = gml! { #![total] for n in (1..).take_while(|n| *n < 4) { if n != 2 { yield n } } };
    assert_eq!(picture(total), "1.3$");
    assert_eq!(picture(gml! { for await n in stream::iter([1]) { yield n } }), "1$");
}

#[test]
#[expect(non_snake_case, reason = "they have the name of `Result`'s variant")]
fn a_function_called_err_may_succeed() {
    struct Code;
    impl Code {
        fn Err(n: u64) -> Result<u64, ()> {
            Ok(n)
        }
    }
    assert_eq!(
        gml! { returns Result<(), ()>; loop { yield Code::Err(1)?; } }.trace(2).outputs,
        [1, 1]
    );
    let total = gml! { #![total] yields u64; returns Result<(), ()>; loop { Code::Err(1)?; } };
    assert_eq!(picture(total), ".".repeat(40));
    let denoted = gml! { monad gml::monads::Outputs<u64>; returns Result<(), ()>; loop { yield Code::Err(1)?; } };
    assert_eq!(denoted.trace(2).outputs, [1, 1]);

    fn Err(n: u64) -> Result<u64, ()> {
        Ok(n)
    }
    assert_eq!(gml::try_stream! { loop { yield Err(2)?; } }.trace(2).outputs, [Ok::<_, ()>(2); 2]);
}

#[test]
fn err_by_an_alias_still_ends_a_path() {
    type Fallible = Result<(), u8>;
    let failing = gml! { returns Fallible; for n in 1.. { if n < 2 { yield n } else { Fallible::Err(9)? } } Ok(()) };
    assert_eq!(whole(failing), (vec![1], Outcome::Ret(Err(9))));
}

#[test]
fn a_wait_of_the_users_own_may_take_a_result() {
    fn wait(n: u64) -> impl Computation<u64, Never, Guarded<()>> {
        put(n)
    }
    assert_eq!(picture(gml! { guard wait(async { 3 }.await); }), "3$");
}

#[test]
fn for_await_keeps_its_item_through_the_lap_as_for_does() {
    struct Noisy<'a>(&'a RefCell<String>);
    impl Drop for Noisy<'_> {
        fn drop(&mut self) {
            self.0.borrow_mut().push_str("drop ");
        }
    }
    let log = &RefCell::default();
    let lap = || *log.borrow_mut() += "lap ";
    whole(gml! { for await _ in stream::iter([Noisy(log)]) { lap(); yield } });
    whole(gml! { for await (_, _n) in stream::iter([(Noisy(log), 1)]) { lap(); yield } });
    assert_eq!(log.take(), "lap drop lap drop ");
    // async-stream drops it first, and its macros are kept as they are.
    whole(gml::stream! { for await _ in stream::iter([Noisy(log)]) { lap(); yield } });
    assert_eq!(log.take(), "drop lap ");
}
