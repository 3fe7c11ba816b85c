//! A `for` over a finite iterator needs no guard.

use std::collections::{BTreeMap, BTreeSet, BinaryHeap, HashMap, HashSet, LinkedList, VecDeque};
use std::iter;
use std::path::Path;

use gml::prelude::*;
use gml::{Finite, Trace};

use crate::common::picture;

/// Each loop must compile with no guard, take no step, and make as many laps as a plain one.
macro_rules! assert_finite {
    ($($source:expr),+ $(,)?) => {$({
        let silent = gml! {
            yields u8;
            let mut laps = 0;
            for _ in $source { laps += 1 }
            laps
        };
        let laps = IntoIterator::into_iter($source).fold(0, |laps, _| laps + 1);
        let expected = Trace { outputs: vec![], outcome: Some(Outcome::Ret(laps)) };
        assert_eq!(silent.trace(1), expected, "{}", stringify!($source));
    })+};
}

const NUMBERS: &[u64] = &[3, 1, 4, 1, 5];
const TEXT: &str = "a=1, b=2\nc=3";

#[test]
fn ranges_end() {
    assert_finite!(0..3, 0..=3, 0..3u64, 0..=3u128, 'a'..='e', (0..9u64).step_by(2));
}

#[test]
fn slices_and_options_end() {
    assert_finite!(NUMBERS, [1, 2], &[1, 2], NUMBERS.to_vec(), Box::<[u64]>::from(NUMBERS));
    assert_finite!(NUMBERS.windows(2), NUMBERS.chunks(2), NUMBERS.split(|&n| n == 1));
    assert_finite!(NUMBERS.chunk_by(|a, b| a < b), NUMBERS.to_vec().drain(1..));
    assert_finite!(Some(1).iter(), "1".parse::<u8>().iter(), iter::once(1), iter::repeat_n(1, 2));
}

#[test]
fn collections_end() {
    let pairs = [(1, 'a'), (2, 'b')];
    assert_finite!(HashMap::from(pairs), HashMap::from(pairs).values().filter(|c| **c > 'a'));
    assert_finite!(BTreeMap::from(pairs).range(2..), BTreeMap::from(pairs).into_keys());
    assert_finite!(HashSet::from([1, 2]).difference(&HashSet::from([2])));
    assert_finite!(BTreeSet::from([1, 2]).union(&BTreeSet::from([3])));
    assert_finite!(VecDeque::from(pairs), LinkedList::from(pairs), BinaryHeap::from(pairs));
}

#[test]
fn text_ends_whatever_the_pattern() {
    assert_finite!(TEXT.chars(), TEXT.char_indices(), TEXT.bytes(), TEXT.lines());
    assert_finite!(TEXT.split(','), TEXT.split(", "), TEXT.split([',', '\n']));
    assert_finite!(TEXT.split(char::is_whitespace), TEXT.split(|c: char| c.is_ascii_digit()));
    assert_finite!(TEXT.split(&String::from("=")), TEXT.splitn(2, '='), TEXT.rsplit('='));
    assert_finite!(TEXT.split_whitespace(), TEXT.split_inclusive('\n'), TEXT.match_indices("="));
}

#[test]
fn paths_and_the_environment_end() {
    assert_finite!(Path::new("a/b").components(), Path::new("a/b").ancestors(), Path::new("a/b"));
    assert_finite!(std::env::args().skip(1), std::env::vars_os());
    assert_finite!(std::fs::read_dir(env!("CARGO_MANIFEST_DIR")).unwrap().flatten().take(1));
}

#[test]
fn adaptors_keep_an_iterator_finite() {
    assert_finite!(
        NUMBERS.iter().copied().filter(|n| n % 2 == 1).enumerate().skip(1),
        NUMBERS.iter().chain(&[9]).rev().peekable(),
        NUMBERS.iter().skip_while(|n| **n > 1).take_while(|n| **n < 5).fuse(),
        NUMBERS.iter().scan(0, |last, n| Some(std::mem::replace(last, *n))),
        NUMBERS.iter().flat_map(|n| 0..*n),
        TEXT.lines().map(str::trim).filter(|line| !line.is_empty()),
        TEXT.lines().flat_map(|line| line.split(", ")).filter_map(|pair| pair.split_once('=')),
        TEXT.chars().flat_map(char::to_uppercase).map_while(|c| c.to_digit(16)),
        TEXT.chars().by_ref(),
        [Some(1), None].iter().flatten(),
        Some(vec![1, 2]).into_iter().flatten(),
    );
}

#[test]
fn take_and_zip_bound_an_endless_iterator() {
    assert_finite!(
        (0..).take(3),
        NUMBERS.iter().cycle().take(7).filter(|n| **n > 1),
        iter::successors(Some(1u8), |n| n.checked_mul(2)).take(20),
        TEXT.chars().zip(0..),
        (1..).zip(TEXT.lines()),
        iter::repeat(0).zip(TEXT.chars()),
    );
}

#[test]
fn a_bound_on_a_generic_iterator_is_enough() {
    fn exact(source: impl ExactSizeIterator<Item = u64>) -> impl Computation<u64> {
        gml! { for n in source { if n > 1 { yield n } } }
    }
    fn marked(source: impl Iterator<Item = u64> + Finite) -> impl Computation<u64> {
        gml! { for n in source.filter(|n| *n < 4) { if n > 1 { yield n } } }
    }
    assert_eq!(picture(exact(NUMBERS.iter().copied())), "345$");
    assert_eq!(picture(marked(0..9)), "23$");
}

#[test]
fn a_boxed_exact_size_iterator_ends() {
    assert_finite!(Box::new(0..3u8) as Box<dyn ExactSizeIterator<Item = u8>>);
}

#[test]
fn an_iterator_that_may_not_end_passes_when_every_lap_steps() {
    fn all(source: impl Iterator<Item = u64>) -> impl Computation<u64> {
        gml! { for n in source { yield n } }
    }
    assert_eq!(all(7..).trace(2).outputs, [7, 8]);
}

#[test]
fn a_finite_loop_over_borrowed_text_is_send() {
    fn words(lines: &[String]) -> impl Computation<&str> + Send {
        gml! {
            for word in lines.iter().flat_map(|line| line.split(' ')) {
                if word != "-" { yield word }
            }
        }
    }
    assert!(words(&["a - b".to_owned()]).iter().eq(["a", "b"]));
}
