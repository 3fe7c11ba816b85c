//! A crate that has no dependency on gml, so no expansion can name it.
#![cfg(test)]
#![forbid(unsafe_code)]

use guest_facade::{Computation, count, evens_below, iterate};

#[test]
fn the_macros_work_re_exported() {
    let doubled = guest_facade::stream! {
        for await n in evens_below(5).outputs() {
            yield n * 2;
        }
    };
    assert!(doubled.iter().eq([0, 4, 8]));

    let narrowed = guest_facade::try_stream! {
        for n in [255, 256, 0] {
            yield u8::try_from(n).map_err(|_| n)?;
        }
    };
    assert!(narrowed.iter().eq([Ok(255), Err(256)]));
}

#[test]
fn another_crates_macro_writes_a_body() {
    assert_eq!(guest_facade::repeat!(7).trace(2).outputs, [7, 7]);
}

#[test]
fn another_crates_operation_guards_a_loop() {
    let naturals = guest_facade::gml! {
        let mut n = 3;
        loop {
            n = guard count(n);
        }
    };
    assert_eq!(naturals.trace(3).outputs, [3, 4, 5]);
}

#[test]
fn a_guarded_raise_closes_another_crates_loop() {
    let halve =
        |n| guest_facade::gml! { raises [guarded next]; if n > 0 { yield n; raise next(n / 2) } };
    assert!(iterate(9, halve).iter().eq([9, 4, 2, 1]));
}

#[test]
fn a_monad_works_re_exported() {
    use guest_facade::monads::{Powerset, choose};

    let doubled = guest_facade::gml! { monad Powerset; n <- choose([1, 2]); ret n * 2 };
    assert_eq!(doubled.results(), Ok([2, 4].into()));
}

#[no_implicit_prelude]
mod bare {
    #[::guest_facade::guarded]
    #[test]
    fn the_attribute_needs_no_prelude() {
        let mut counting = ::core::pin::pin!(async {
            for _ in 0_u64.. {
                async {}.await;
            }
        });
        let context = &mut ::core::task::Context::from_waker(::core::task::Waker::noop());
        ::core::assert!(::core::future::Future::poll(counting.as_mut(), context).is_pending());
    }

    #[test]
    fn an_expansion_needs_no_prelude() {
        use ::guest_facade::Computation;

        let odd = ::guest_facade::try_stream! {
            for await n in ::guest_facade::stream! { for n in 0..4 { if n > 0 { yield n } } } {
                #[total]
                for m in n.. {
                    if m % 2 == 1 { yield ::core::result::Result::Ok::<_, ()>(m)?; break }
                }
            }
        };
        let odd: ::core::result::Result<::std::vec::Vec<u8>, ()> =
            ::core::iter::Iterator::collect(odd.iter());
        ::core::assert_eq!(odd.unwrap(), [1, 3, 3]);
    }
}
