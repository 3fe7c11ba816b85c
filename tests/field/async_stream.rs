//! Behaviour of `stream!` and `try_stream!` that code written for async-stream relies on.

use std::cell::RefCell;
use std::error::Error;

use futures::stream::BoxStream;
use futures::{Stream, StreamExt};
use gml::{stream, try_stream};

use crate::common::items;
use crate::support::{Failure, below};

#[test]
fn question_mark_in_a_plain_stream_outputs_the_error_and_ends() {
    let checked = stream! {
        yield Err(Failure(9));
        for n in 0.. {
            yield Ok(below(1, n)?);
        }
    };
    assert_eq!(items(checked), [Err(Failure(9)), Ok(0), Err(Failure(1))]);
}

#[test]
fn question_mark_converts_with_into() {
    struct Legacy;
    #[expect(clippy::from_over_into, reason = "the error must have no `From`")]
    impl Into<Failure> for Legacy {
        fn into(self) -> Failure {
            Failure(7)
        }
    }
    assert_eq!(items(try_stream! { yield 1; Err(Legacy)?; }), [Ok(1), Err(Failure(7))]);
}

#[test]
fn a_boxed_return_type_settles_the_item_and_the_error() {
    fn parsed(text: &str) -> BoxStream<'_, Result<u8, Box<dyn Error + Send + Sync>>> {
        Box::pin(try_stream! {
            if text.is_empty() {
                Err("empty")?;
            }
            yield text.parse()?;
        })
    }
    let shown = |text| items(parsed(text).map(|item| item.map_err(|error| error.to_string())));
    assert_eq!(shown("4"), [Ok(4)]);
    assert_eq!(shown(""), [Err("empty".to_owned())]);
}

#[test]
fn later_yields_coerce_to_the_first() {
    let owned = &String::from("b");
    assert_eq!(items(stream! { yield "a"; yield owned; }), ["a", "b"]);
}

#[test]
fn a_bare_return_ends_a_try_stream() {
    let early = try_stream! {
        for n in 0.. {
            if n == 2 { return }
            yield below(9, n)?;
        }
    };
    assert_eq!(items(early), [Ok::<_, Failure>(0), Ok(1)]);
}

#[test]
fn the_body_runs_only_as_far_as_the_consumer_asks() {
    let log = &RefCell::new(Vec::new());
    let note = |event| log.borrow_mut().push(event);
    let lazy = stream! { note("start"); yield; note("middle"); yield; note("end"); };
    note("made");
    items(lazy.take(2).map(|()| note("item")));
    assert_eq!(*log.borrow(), ["made", "start", "item", "middle", "item"]);
}

#[test]
fn a_method_yields_from_a_borrowed_self() {
    struct Counter(u64);
    impl Counter {
        fn up_to(&mut self, limit: u64) -> impl Stream<Item = u64> {
            stream! {
                while self.0 < limit {
                    self.0 += 1;
                    yield self.0;
                }
            }
        }
    }
    let mut counter = Counter(1);
    assert_eq!(items(counter.up_to(3)), [2, 3]);
    assert_eq!(counter.0, 3);
}

#[test]
fn a_boxed_stream_recurses_through_for_await() {
    fn countdown(n: u64) -> BoxStream<'static, Result<u64, Failure>> {
        Box::pin(try_stream! {
            yield n;
            for await lower in countdown(n.checked_sub(1).ok_or(Failure(n))?) {
                yield lower?;
            }
        })
    }
    assert_eq!(items(countdown(2)), [Ok(2), Ok(1), Ok(0), Err(Failure(0))]);
}

#[test]
fn functions_named_like_forms_and_operations_are_called() {
    fn ret(n: u8) -> u8 {
        n + 1
    }
    let put = |n: u8| n;
    assert_eq!(items(stream! { yield ret(1); yield put(6) & ret(2); }), [2, 2]);
}

#[test]
fn locals_are_dropped_before_the_consumer_sees_the_error() {
    let resource = &futures::lock::Mutex::new(());
    let failing = try_stream! {
        let _held = resource.lock().await;
        yield 1;
        below(0, 1)?;
    };
    let is_free = |item: Result<u8, Failure>| (item.is_ok(), resource.try_lock().is_some());
    assert_eq!(items(failing.map(is_free)), [(true, false), (false, true)]);
}

#[test]
fn a_header_names_the_item_of_a_stream_with_no_yield() {
    assert_eq!(items(stream! { yields (); }), [(); 0]);
}
