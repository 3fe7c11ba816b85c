//! What users of other generator crates reported.

use std::cell::Cell;
use std::future::poll_fn;
use std::io::Write;
use std::panic::Location;
use std::pin::pin;
use std::process::{Command, Stdio};
use std::sync::{Arc, Mutex};
use std::task::{Context, Poll, Wake, Waker};

use futures::executor::block_on;
use futures::stream::FusedStream;
use futures::{Stream, StreamExt};
use gml::prelude::*;
use gml::{Erased, stream, try_stream};

use crate::common::items;
use crate::support::{Failure, below};

fn on_another_thread<T: Send>(stream: impl Stream<Item = T> + Send) -> Vec<T> {
    std::thread::scope(|scope| scope.spawn(|| items(stream)).join().unwrap())
}

/// async-stream 65
#[test]
fn two_question_marks_unwrap_two_layers() {
    let nested = |outer, inner| {
        try_stream! { yield below(1, outer).map(|_| below(1, inner))??; }
    };
    assert_eq!(items(nested(0, 0)), [Ok(0)]);
    assert_eq!(items(nested(2, 0)), [Err(Failure(2))]);
    assert_eq!(items(nested(0, 3)), [Err(Failure(3))]);
}

/// async-stream 63
#[test]
fn question_mark_works_inside_a_yields_operand() {
    let sums = try_stream! { for n in 0.. { yield below(9, n)? + below(2, n)?.pow(2) } };
    assert_eq!(items(sums), [Ok(0), Ok(2), Err(Failure(2))]);
}

/// async-stream 64
#[test]
fn question_mark_under_a_mutex_guard_leaves_the_stream_send() {
    let counter = &Mutex::new(0);
    let counted = try_stream! {
        loop {
            let n = {
                let mut count = counter.lock().unwrap();
                *count += 1;
                below(2, *count)?
            };
            yield n;
        }
    };
    assert_eq!(on_another_thread(counted), [Ok(1), Err(Failure(2))]);
}

/// async-stream 22
#[test]
fn a_formatted_error_leaves_the_stream_send() {
    let formatted = try_stream! {
        yield format!("{}", 1);
        Err(std::fmt::format(format_args!("no {}", below(3, 2).unwrap())))?;
    };
    assert_eq!(on_another_thread(formatted), [Ok("1".to_owned()), Err("no 2".to_owned())]);
}

/// async-stream 33
#[test]
fn headers_annotate_the_types() {
    let shown = gml! {
        yields Box<dyn ToString>;
        returns Result<(), Failure>;
        yield Box::new('a');
        yield Box::new(below(2, 1)?);
        Ok(())
    };
    assert!(shown.iter().map(|item| item.to_string()).eq(["a", "1"]));
}

/// async-stream PR 62
#[test]
fn a_generic_stream_needs_no_yield() {
    fn nothing<T>() -> impl Stream<Item = T> {
        stream! {}
    }
    fn only_failure<T>() -> impl Stream<Item = Result<T, Failure>> {
        try_stream! { below(0, 1)?; }
    }
    assert_eq!(items(nothing::<u8>()), []);
    assert_eq!(items(only_failure::<u8>()), [Err(Failure(1))]);
}

/// async-stream 68
#[test]
fn rustfmt_formats_a_body_in_parentheses() {
    let mut rustfmt = Command::new("rustfmt")
        .args(["--edition", "2024"])
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .expect("rustfmt should be installed");
    let cramped = b"fn f(){gml!({#[total]loop{yield 1+2;}})}";
    rustfmt.stdin.take().unwrap().write_all(cramped).unwrap();
    let formatted = String::from_utf8(rustfmt.wait_with_output().unwrap().stdout).unwrap();
    let lines: Vec<_> = formatted.lines().map(str::trim).collect();
    assert_eq!(lines, ["fn f() {", "gml!({", "#[total]", "loop {", "yield 1 + 2;", "}", "})", "}"]);

    let threes = gml!({
        #[total]
        loop {
            yield 1 + 2;
        }
    });
    assert_eq!(threes.trace(2).outputs, [3, 3]);
}

/// async-stream PR 72. A panic reports `Location::caller()`.
#[test]
fn code_in_a_body_keeps_its_own_line() {
    let first = line!();
    let lines = try_stream! {
        yield Location::caller().line();
        for _ in 0..1 {
            tokio::select! {
                () = async {} => yield Ok::<_, Failure>(Location::caller())?.line(),
            }
        }
    };
    assert_eq!(items(lines), [Ok::<_, Failure>(first + 2), Ok(first + 5)]);
}

/// async-stream PR 40
#[test]
fn size_hint_is_zero_after_the_end() {
    let mut one = pin!(stream! { yield 1; });
    assert_eq!((one.size_hint(), one.is_terminated()), ((0, None), false));
    assert_eq!(items(&mut one), [1]);
    assert_eq!((one.size_hint(), one.is_terminated()), ((0, Some(0)), true));
    assert_eq!(block_on(one.next()), None);
}

/// async-stream PR 105
#[test]
fn awaited_futures_see_the_executors_own_waker() {
    struct Task(Mutex<bool>);
    impl Wake for Task {
        fn wake(self: Arc<Self>) {
            *self.0.lock().unwrap() = true;
        }
    }
    let waker = Waker::from(Arc::new(Task(Mutex::new(false))));
    let seen = || poll_fn(|context| Poll::Ready(context.waker().data()));
    let mut wakers = pin!(gml! {
        yield seen().await;
        yield guard wait(seen());
        run gml! { yield seen().await }.erase_local();
    });
    for _ in 0..3 {
        let polled = wakers.as_mut().poll_next(&mut Context::from_waker(&waker));
        assert_eq!(polled, Poll::Ready(Some(waker.data())));
    }
}

/// futures-async-stream 93, 95
#[test]
fn the_macro_is_an_argument_and_a_receiver() {
    assert_eq!(items(stream! { yield 1 }.chain(gml! { yield 2 }).map(|n| n * 2)), [2, 4]);

    let seen = Cell::new(0);
    gml! { yield 3 }.iter().for_each(|n| seen.set(n));
    assert_eq!(seen.get(), 3);
}

/// genawaiter 24
#[test]
fn a_tree_walk_recurses_through_erase() {
    struct Tree(u8, Vec<Tree>);
    fn walk(tree: &Tree) -> Erased<'_, &u8, (), Never> {
        gml! {
            yield &tree.0;
            for child in &tree.1 {
                run walk(child);
            }
        }
        .erase()
    }
    let tree = Tree(1, vec![Tree(2, vec![Tree(3, vec![])]), Tree(4, vec![])]);
    assert_eq!(on_another_thread(walk(&tree).outputs()), [&1, &2, &3, &4]);
}
