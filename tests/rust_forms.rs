//! Rust's own control flow in a body, and the three modes at run time.

mod common;

use std::cell::RefCell;
use std::rc::Rc;

use common::{items, picture, result, whole};
use futures::stream;
use gml::prelude::*;

#[test]
fn loops_labels_and_jumps_keep_their_meaning() {
    let jumps = gml! {
        let mut n = 0;
        let last = 'outer: loop {
            n += 1;
            yield n;
            for m in 0.. {
                if m == n { continue 'outer }
                if m == 2 { break 'outer m }
                yield 0;
            }
        };
        while n > 1 { n -= 1; yield n }
        'block: { if last == 2 { break 'block 9 } 8 }
    };
    assert_eq!(whole(jumps), (vec![1, 0, 2, 0, 0, 3, 0, 0, 2, 1], Outcome::Ret(9)));
}

#[test]
fn break_and_continue_pass_through_handle_and_handleit() {
    let crossing = gml! {
        for n in 0..9 {
            handle e in { if n == 0 { continue } else if n == 1 { raise e } } with { yield 1; continue }
            handleit e = () in { if n == 3 { break } }
            yield n;
        }
        'named: loop { handle e in { break } with { continue 'named } }
    };
    assert_eq!(picture(crossing), "12$");
}

#[test]
fn bare_yield_outputs_unit() {
    assert_eq!(items(gml! { yield; (yield, yield); }), [(), (), ()]);
}

#[test]
fn yield_stands_in_conditions_initialisers_and_operands() {
    let positions = gml! {
        let n = match 1 { 1 => { yield 1; 2 } _ => 0 };
        let Some(m) = ({ yield n; Some(3) }) else { return };
        if { yield m; true } && let Some(k) = Some(4) { yield k }
        yield { yield 5; 6 } + 1;
    };
    assert_eq!(picture(positions), "123457$");
}

#[test]
fn a_guard_in_a_condition_guards_the_loop() {
    let mut left = 2;
    let polled = gml! { while left > 0 && guard wait(async { true }) { left -= 1 } };
    assert_eq!(picture(polled), "..$");
}

#[test]
fn closures_async_blocks_and_items_are_plain_rust() {
    let plain = gml! {
        fn triangle(mut n: u64) -> u64 { let mut sum = 0; while n > 0 { sum += n; n -= 1 } sum }
        let first = |n: u64| -> Option<u64> { let mut m = n; loop { m = m.checked_sub(1)?; if m.is_multiple_of(3) { return Some(m) } } };
        yield triangle(3);
        yield first(5).unwrap();
        yield async { let mut n = 0; loop { n += 1; if n == 2 { return n } } }.await;
        yield const { let mut n = 0; while n < 4 { n += 1 } n };
    };
    assert_eq!(picture(plain), "6324$");
}

#[test]
fn operators_and_generics_do_not_confuse_the_parser() {
    let tricky = gml! {
        let (a, b) = (6_u64, 3_u64);
        yield a | b;
        yield u64::from(a as u8 as u64 <= b || <u64>::max(a, b) >> 1 == b);
        let sum: fn(u64, u64) -> u64 = |a, b| a + b;
        yield Vec::<(u64, u64)>::from([(a, b)]).iter().map(|&(a, b)| sum(a, b)).sum::<u64>();
        for n in [a].iter().chain(&[b]).map(|n| n / 3) { yield n }
        match a { 0..=5 | 7.. => {} 6 => yield u64::from((&raw const a).is_null()) }
    };
    assert_eq!(picture(tricky), "719210$");
}

#[test]
fn fragments_from_a_macro_keep_their_shape() {
    macro_rules! repeat {
        ($label:lifetime, $first:stmt, $count:expr, $kind:ty, $body:block, $last:expr) => {
            gml! { $first; $label: for _ in 0..$count * <$kind>::from(2_u8) { yield 7; if false { break $label } } while false $body $last }
        };
    }
    assert_eq!(
        picture(repeat!('l, let _n = 1, 1 + 1, u64, { break }, drop(String::new()))),
        "7777$"
    );
}

#[test]
fn input_driven_loops_tick_only_on_laps_without_a_guard() {
    let odd = gml! { for await n in stream::iter(1..=4) { if n % 2 == 1 { yield n } } };
    assert_eq!(picture(odd), "1.3.$");

    let mut source = stream::iter(1..=4);
    let even = gml! {
        while let Some(n) = futures::StreamExt::next(&mut source).await.filter(|n| *n < 4) {
            if n % 2 == 1 { continue }
            yield n;
        }
    };
    assert_eq!(picture(even), ".2.$");
}

#[test]
fn total_mode_ticks_on_each_way_back_without_a_guard() {
    let mut n = 0;
    let total = gml! { #![total] while n < 4 { n += 1; if n % 2 == 0 { yield n } } };
    assert_eq!(picture(total), ".2.4$");
    assert_eq!(picture(gml! { #![total] handleit e = () in { raise e } }), ".".repeat(40));
    assert_eq!(picture(gml! { #![total] loop { yield 1 } }), "1".repeat(40));
}

#[test]
fn an_inner_loops_tick_counts_for_the_outer_one() {
    let nested = gml! {
        #![total]
        let mut outer = 0;
        while outer < 3 {
            let mut inner = 0;
            while inner < outer { inner += 1 }
            outer += 1;
        }
    };
    assert_eq!(picture(nested), "....$");
}

#[test]
fn total_mode_ticks_before_a_guarded_raise_that_has_no_guard() {
    let exit = |loud| gml! { #![total] raises [guarded e]; if loud { yield 1 } raise e };
    assert_eq!(
        (picture::<(), _>(exit(true)), picture::<(), _>(exit(false))),
        ("1$".into(), ".$".into())
    );
}

#[test]
fn total_mode_follows_jumps_that_a_macro_hides() {
    macro_rules! skip {
        ($condition:expr) => {
            if $condition {
                continue;
            }
        };
    }
    let hidden = gml! { #![total] for n in 0.. { skip!(n < 2); yield n; if n == 3 { break } } };
    assert_eq!(picture(hidden), "..23$");
    assert_eq!(picture(gml! { for n in 0..4 { skip!(n < 2); yield n } }), "23$");
}

#[test]
fn a_finite_for_ticks_only_under_its_own_attribute() {
    assert_eq!(picture(gml! { #![total] for _ in 0..3 {} }), "$");
    assert_eq!(picture(gml! { #[total] for _ in 0..3 {} }), "...$");
}

#[test]
fn guarded_by_accepts_the_operations_that_it_names() {
    let retry = gml! {
        #[guarded_by(gml::ops::wait, yield)]
        for n in 1..3 { if n == 1 { yield n } else { guard gml::ops::wait(async {}) } }
    };
    assert_eq!(picture(retry), "1.$");
}

#[test]
fn strict_mode_runs_what_it_accepts() {
    let countdown = gml! {
        #![strict]
        handleit n = 2 in { m <- pred(n); case m of { inl () => ret (), inr m => put(m) & raise n(m) } }
        for n in 5..7 { yield n; }
    };
    assert_eq!(picture(countdown), "1056$");
}

#[test]
fn the_body_captures_by_move_and_runs_nothing_until_consumed() {
    let log = Rc::new(RefCell::new(0));
    let captured = Rc::clone(&log);
    let lazy = gml! { *captured.borrow_mut() += 1; };
    assert_eq!((*log.borrow(), Rc::strong_count(&log)), (0, 2));
    result(lazy);
    assert_eq!((*log.borrow(), Rc::strong_count(&log)), (1, 1));
}

#[test]
fn the_body_may_stand_in_braces_and_take_lint_attributes() {
    let braced = gml!(
        {
            #![allow(unused_variables)]
            let unused = 0;
            yield 1;
        }
    );
    assert_eq!(picture(braced), "1$");
}

#[test]
fn inner_attributes_and_constants_stand_where_rust_takes_them() {
    #[allow(non_upper_case_globals)]
    const iterator: u64 = 5;
    let body = gml! {
        for _ in [0; { let mut n = 0; while n < 2 { n += 1 } n }] {
            #![allow(unused_variables)]
            let unused = 0;
            yield iterator;
        }
    };
    assert_eq!(picture(body), "55$");
}

#[test]
fn a_template_macro_can_still_read_its_for() {
    macro_rules! joined {
        (@for $name:ident in $items:tt { <$part:tt> }) => {
            $items.map(|$name| $part.to_string()).collect::<String>()
        };
    }
    assert_eq!(items(gml! { #![total] yield joined!(@for n in 1..4 { <n> }) }), ["123"]);
}

#[test]
fn a_body_with_many_outputs_behaves_as_one_with_few() {
    let many = gml! {
        yields &[u8];
        yield &[1]; yield &[2]; yield &[3]; yield &[4]; yield &[5]; yield &[6]; yield &[7]; yield &[8];
        yield &[1]; yield &[2]; yield &[3]; yield &[4]; yield &[5]; yield &[6]; yield &[7]; yield &[8];
        guard put(&[9, 9][..]);
    };
    assert_eq!(items(many).concat(), [1, 2, 3, 4, 5, 6, 7, 8, 1, 2, 3, 4, 5, 6, 7, 8, 9, 9]);
}

#[test]
fn a_macro_of_the_body_may_hold_loops_that_step() {
    let nested = gml! {
        macro_rules! odd { ($items:expr) => { for await n in stream::iter($items) { if n % 2 == 1 { yield n } } } }
        macro_rules! each { ($items:expr) => { for n in $items { yield n } } }
        for _ in (0..).take_while(|lap| *lap < 2) {
            yield 0;
            odd!(1..3);
            each!((7..).take_while(|n| *n < 8));
        }
    };
    assert_eq!(picture(nested), "01.701.7$");
}

#[test]
fn for_await_keeps_its_temporaries_as_for_does() {
    assert_eq!(
        picture(gml! { for await n in stream::iter(Vec::from([1, 2]).iter()) { yield *n } }),
        "12$"
    );
}
