//! A path that ends needs no guard.

use std::panic::catch_unwind;
use std::process;

use gml::prelude::*;
use gml::try_stream;

use crate::common::{items, whole};
use crate::support::{Failure, below};

#[test]
fn each_panicking_macro_ends_a_path() {
    let message = |fault: u8| {
        let failing = move || {
            items(gml! {
                for n in 0.. {
                    match (n, fault) {
                        (0, _) => yield n,
                        (_, 0) => panic!("lap {n}"),
                        (_, 1) => { unreachable!("lap {n}"); }
                        (_, 2) => std::todo!("lap {n}"),
                        _ => ::core::unimplemented!("lap {n}"),
                    }
                }
            })
        };
        *catch_unwind(failing).unwrap_err().downcast::<String>().unwrap()
    };
    assert_eq!(message(0), "lap 1");
    assert_eq!(message(1), "internal error: entered unreachable code: lap 1");
    assert_eq!(message(2), "not yet implemented: lap 1");
    assert_eq!(message(3), "not implemented: lap 1");
}

#[test]
fn exit_and_abort_end_a_path() {
    use std::process::exit;

    let careful = gml! {
        for n in 0.. {
            match n {
                0..3 => yield n,
                3 => break,
                4 => exit(1),
                5 => { std::process::exit(2); }
                _ => process::abort(),
            }
        }
    };
    assert_eq!(items(careful), [0, 1, 2]);
}

#[test]
fn bail_ends_a_path() {
    macro_rules! bail {
        ($n:expr) => {
            return Err(Failure($n))
        };
    }
    let bailing = gml! {
        returns Result<(), Failure>;
        for n in 0.. {
            if n < 2 { yield n } else { bail!(n); }
        }
        Ok(())
    };
    assert_eq!(whole(bailing), (vec![0, 1], Outcome::Ret(Err(Failure(2)))));
}

#[test]
fn err_with_a_question_mark_ends_a_path() {
    let as_statement = try_stream! {
        for n in 0.. {
            if n < 1 { yield n } else { Err(Failure(n))?; }
        }
    };
    let as_arm = try_stream! {
        for n in 0.. {
            match below(1, n) {
                Ok(n) => yield n,
                Err(failure) => Err(failure)?,
            }
        }
    };
    let in_gml = gml! {
        returns Result<(), Failure>;
        for n in 0.. {
            if n < 1 { yield n } else { Err::<(), _>(Failure(n))? }
        }
        Ok(())
    };
    let all = [items(as_statement), items(as_arm), items(in_gml.try_outputs())];
    assert_eq!(all, [[Ok(0), Err(Failure(1))]; 3]);
}

#[test]
fn a_tasks_abort_method_does_not_end_a_path() {
    let (handle, _registration) = futures::future::AbortHandle::new_pair();
    assert_eq!(items(gml! { handle.abort(); yield handle.is_aborted() }), [true]);
}
