//! The user's own code still warns. An `#[expect]` that no lint meets is an error in this crate.

use gml::monads::Outputs;
use gml::prelude::*;

#[test]
#[expect(unused_variables)]
fn an_unused_variable() {
    assert!(gml! { let forgotten = 0; yield 1; }.iter().eq([1]));
}

#[test]
#[expect(unused_variables)]
fn an_unused_variable_of_a_for() {
    assert!(gml::stream! { for forgotten in 0..1 { yield 1; } }.iter().eq([1]));
}

#[test]
#[expect(unused_variables)]
fn an_unused_variable_of_a_bind() {
    assert!(gml! { forgotten <- pred(1); yield 1; }.iter().eq([1]));
}

#[test]
#[expect(unused_variables)]
fn an_unused_variable_in_a_monad() {
    let one = gml! { monad Outputs<u8>; forgotten <- pred(1); yield 1; };
    assert_eq!(one.trace(9).outputs, [1]);
}

#[test]
#[expect(unused_mut)]
fn a_needless_mut() {
    assert!(gml! { let mut n = 1; yield n; }.iter().eq([1]));
}

#[test]
#[expect(unused_must_use)]
fn an_ignored_result() {
    assert!(gml! { "x".parse::<u8>(); yield 1; }.iter().eq([1]));
}

#[test]
#[expect(unreachable_code)]
fn unreachable_code() {
    assert!(gml! { yield 1; return; drop(String::new()); }.iter().eq([1]));
}

#[test]
#[expect(clippy::len_zero)]
fn a_lint_of_clippy() {
    let text = String::new();
    assert!(gml! { yield text.len() == 0; }.iter().eq([true]));
}
