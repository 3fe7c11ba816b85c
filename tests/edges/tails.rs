//! What ends a block without a warning, and with one.
#![deny(deprecated, unfulfilled_lint_expectations)]

use gml::monads::{Denotation, Outputs};
use gml::prelude::*;

use crate::common::{result, whole};

fn twice(n: u64) -> impl Computation<u64> {
    gml! { yield n; yield n; }
}

#[test]
fn ret_gives_a_computation_as_the_result() {
    assert_eq!(whole(result(gml! { yield 1; ret twice(2) })).0, [2, 2]);
    assert_eq!(result(gml! { yield 1; ret put(2) }).trace(1).outputs, [2]);
    assert_eq!(
        whole(gml! { let chosen = if true { put(1) } else { put(2) }; guard chosen; }).0,
        [1]
    );
}

#[test]
fn a_result_whose_type_is_still_open_is_left_to_inference() {
    fn made<T: Default>() -> T {
        T::default()
    }
    let (text, sum): (String, u8) =
        (result(gml! { yield 1; made() }), result(gml! { yield 1; [1, 2].iter().sum() }));
    assert_eq!((&*text, sum), ("", 3));
}

#[test]
fn a_function_that_is_named_as_an_operation_may_end_a_block() {
    let (put, tick) = (|n: u8| n > 0, || true);
    assert!(result(gml! { yield 1; put(1) & tick() }) && result(gml! { yield 1; put(1) }));
}

#[test]
#[expect(deprecated)]
fn a_call_at_the_end_warns() {
    assert_eq!(whole(gml! { yield 1; twice(2) }).0, [1]);
}

#[test]
#[expect(deprecated)]
fn a_call_at_the_end_of_a_branch_under_a_bind_warns() {
    assert_eq!(
        whole(gml! { _lost <- if true { twice(1).erase() } else { twice(2).erase() }; yield 3 }).0,
        [3]
    );
}

#[test]
#[expect(deprecated)]
fn a_denotation_at_the_end_warns() {
    fn two() -> Denotation<Outputs<u64>> {
        gml! { monad Outputs<u64>; yield 2; }
    }
    assert_eq!(gml! { monad Outputs<u64>; yield 1; two() }.trace(5).outputs, [1]);
}
