//! Loops that a macro puts together or takes apart are checked as any other.

use gml::prelude::*;

use crate::common::picture;

#[test]
fn a_loop_whose_lap_is_a_macros_argument_is_guarded_by_that() {
    let counting = gml! {
        macro_rules! count { ($n:ident, $lap:block) => { yield 0; for $n in 1.. $lap } }
        macro_rules! until { ($left:tt $test:tt $right:tt) => { while $left $test $right { $left += 1; yield $left } } }
        let mut low = 7;
        until!(low < 9);
        count!(n, { yield n; if n == 2 { break } });
    };
    assert_eq!(picture(counting), "89012$");
}

#[test]
fn a_loop_that_is_nested_in_itself_still_ticks() {
    let nested = gml! {
        #![total]
        macro_rules! each { ($items:expr, $lap:block) => { for x in $items { if x == 7 { yield x } $lap } } }
        each!(std::iter::repeat(1), { each!(0..3, {}); });
    };
    assert_eq!(picture(nested), ".".repeat(40));
}

#[test]
fn a_closure_that_a_macro_takes_apart_is_part_of_the_body() {
    macro_rules! inline {
        (|| $code:expr) => {
            $code
        };
    }
    assert_eq!(picture(gml! { inline!(|| for n in 1..4 { if n != 2 { yield n } }); }), "13$");
    let total = gml! { #![total] inline!(|| loop { if std::hint::black_box(false) { yield 1 } }); };
    assert_eq!(picture(total), ".".repeat(40));
}

#[test]
fn a_loop_after_a_keyword_in_a_macros_arguments_ticks() {
    macro_rules! span {
        (type: $name:literal, $code:expr) => {
            $code
        };
    }
    assert_eq!(picture(gml! { #![total] span!(type: "io", loop {}); }), ".".repeat(40));
}

#[test]
fn a_nested_body_and_its_outer_one_each_keep_their_own_steps() {
    macro_rules! id {
        ($code:expr) => {
            $code
        };
    }
    let outer = gml! {
        macro_rules! emit { ($n:expr) => { yield $n } }
        let inner = gml! {
            macro_rules! emit { ($n:expr) => { yield $n * 2 } }
            id!(yield 1);
            emit!(1);
        };
        emit!(inner.iter().sum::<u64>());
    };
    assert_eq!(picture(outer), "3$");
}

#[test]
fn a_constant_in_a_type_may_loop() {
    let sized = gml! {
        let array: [u8; { let mut n = 0; while n < 3 { n += 1 } n }] = Default::default();
        yield array.len() as u64;
    };
    assert_eq!(picture(sized), "3$");
}

#[test]
fn a_raise_late_in_an_argument_of_matches_finds_its_equation() {
    let go = true;
    let equations = gml::stream! {
        handleit start of {
            start => { yield 0; raise b },
            a => { if go { yield 1; } raise b },
            b => { yield 2; let _ = matches!(if go { 1 } else { 2 } + if go { raise a } else { 0 }, 1); },
        }
    };
    assert!(equations.iter().take(4).eq([0, 2, 1, 2]));
}
