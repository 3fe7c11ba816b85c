//! Bodies that define macros, call them, or come from them.

use gml::prelude::*;
use gml::{stream, try_stream};

use crate::common::{items, picture};
use crate::support::{Failure, below};

macro_rules! twice {
    ($action:expr) => {
        $action;
        $action;
    };
}

#[test]
fn a_macro_defined_in_the_body_yields() {
    let emitted = stream! {
        macro_rules! emit {
            ($($value:expr),+) => { $(yield $value;)+ };
        }
        emit!(1);
        emit!(2, 3);
    };
    assert_eq!(items(emitted), [1, 2, 3]);
}

#[test]
fn a_macro_defined_in_the_body_guards_a_loop() {
    let naturals = gml! {
        macro_rules! emit {
            ($value:expr) => { yield $value };
        }
        for n in 0.. {
            emit!(n);
        }
    };
    assert_eq!(naturals.trace(3).outputs, [0, 1, 2]);
}

#[test]
fn a_macro_defined_in_the_body_reports_and_returns() {
    let reported = stream! {
        macro_rules! or_report {
            ($result:expr) => {
                match $result {
                    Ok(value) => value,
                    Err(Failure(n)) => {
                        yield format!("{n} is too large");
                        return;
                    }
                }
            };
        }
        for n in 1.. {
            yield or_report!(below(2, n)).to_string();
        }
    };
    assert_eq!(items(reported), ["1", "2 is too large"]);
}

#[test]
fn yield_is_an_argument_of_any_macro() {
    let repeated = gml! {
        twice!(yield 1);
        assert_eq!({ yield 2; 3 }, 3);
        for n in vec![{ yield 3; 4 }; 2] { yield n }
    };
    assert_eq!(picture(repeated), "112344$");
}

#[test]
fn question_mark_works_in_the_arguments_of_format_and_json() {
    macro_rules! json {
        ({ $key:literal: $value:expr }) => {
            format!("{}={}", $key, $value)
        };
    }
    let formatted = try_stream! {
        yield format!("{}", below(2, 0)?);
        yield json!({ "n": below(2, 1)? });
        yield json!({ "n": below(2, 2)? });
    };
    assert_eq!(items(formatted), [Ok("0".to_owned()), Ok("n=1".to_owned()), Err(Failure(2))]);
}

#[test]
fn a_jump_that_a_macro_hides_passes_after_a_guard() {
    macro_rules! skip_if {
        ($condition:expr) => {
            if $condition {
                continue;
            }
        };
    }
    let skipping = gml! {
        for n in 1.. {
            yield 0;
            skip_if!(n == 1);
            yield n;
            if n == 2 { break }
        }
    };
    assert_eq!(picture(skipping), "002$");
}

#[test]
fn a_macro_writes_the_body_around_its_callers_fragments() {
    macro_rules! comprehension {
        ($value:expr, for $pattern:pat in $source:expr, if $condition:expr) => {
            gml! { for $pattern in $source { if $condition { yield $value * 2 } } }
        };
    }
    assert_eq!(picture(comprehension!(n + 1, for n in 0..4, if n % 2 == 1)), "48$");
}

#[test]
fn a_nested_body_keeps_its_own_yields() {
    let lengths = stream! {
        let words = stream! { yield "one"; yield "three"; };
        for await word in words {
            yield word.len();
        }
    };
    assert_eq!(items(lengths), [3, 5]);
}

#[test]
fn a_template_keeps_its_own_for() {
    macro_rules! markup {
        ($tag:ident { @for $item:ident in $($rest:tt)* }) => { markup!($tag $item [] $($rest)*) };
        ($tag:ident $item:ident [$($list:tt)*] { ($text:expr) }) => {{
            let mut html = String::new();
            for $item in $($list)* {
                html += &format!("<{}>{}", stringify!($tag), $text);
            }
            html
        }};
        ($tag:ident $item:ident [$($list:tt)*] $next:tt $($rest:tt)*) => {
            markup!($tag $item [$($list)* $next] $($rest)*)
        };
    }
    let names = ["a", "b"];
    let checked = stream! { yield markup! { li { @for name in &names { (name) } } } };
    let total = stream! { #![total] yield markup! { li { @for name in &names { (name) } } } };
    assert_eq!(items(checked), ["<li>a<li>b"]);
    assert_eq!(items(total), ["<li>a<li>b"]);
}

#[test]
fn a_template_keeps_keywords_that_start_no_rust() {
    macro_rules! words {
        ($($word:tt)*) => { [$(stringify!($word)),*].concat() };
    }
    let rendered = stream! {
        yield words!(<label for="a"><video loop async/>);
        yield words!(p.break-all .run now);
        yield words!(where a = ? for update);
    };
    let expected =
        [r#"<labelfor="a"><videoloopasync/>"#, "p.break-all.runnow", "wherea=?forupdate"];
    assert_eq!(items(rendered), expected);
}

#[test]
fn a_question_mark_that_a_macro_moves_into_a_closure_stays_there() {
    macro_rules! attempt {
        ($($body:tt)*) => { std::iter::once(()).map(|()| { $($body)* }).next().unwrap() };
    }
    let recovered = try_stream! {
        yield attempt! { below(9, below(0, 4)?) }.unwrap_or(7);
        below(0, 1)?;
    };
    assert_eq!(items(recovered), [Ok(7), Err(Failure(1))]);
}
