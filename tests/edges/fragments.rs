//! What a `macro_rules!` has captured stays one expression, pattern or type.

use gml::monads::Outputs;
use gml::prelude::*;

use crate::common::items;

macro_rules! id {
    ($($e:expr),*) => { ($($e),*) };
}

#[test]
fn an_expression_keeps_its_precedence_wherever_it_stands() {
    macro_rules! doubled {
        ($e:expr; $($header:tt)*) => {
            gml! {
                $($header)*
                const N: usize = $e * 2;
                let sized: [u8; $e * 2] = [0; $e * 2];
                yield [N, sized.len(), $e * 2, id!($e * 2), [0].map(|_| $e * 2)[0], 4 * matches!($e * 2, 4) as usize];
            }
        };
    }
    assert_eq!(items(doubled!(1 + 1;)), [[4; 6]]);
    assert_eq!(doubled!(1 + 1; monad Outputs<[usize; 6]>;).trace(2).outputs, [[4; 6]]);
}

#[test]
fn so_it_does_beside_a_step_in_a_macros_arguments() {
    macro_rules! twice {
        ($e:tt $($rest:tt)*) => { $e * 2 $($rest)* };
    }
    macro_rules! beside {
        ($e:expr) => {
            gml! {
                let (product, ()) = id!($e * 2, yield 0);
                yield product;
                yield twice!($e + { yield 0; 0 });
            }
        };
    }
    assert_eq!(items(beside!(1 + 1)), [0, 4, 0, 4]);
}

#[test]
fn patterns_types_and_negative_numbers_stay_whole() {
    macro_rules! matching {
        ($either:pat, $low:literal, $object:ty) => {
            gml! {
                const SIZE: i32 = $low.pow(2);
                let shown: &$object = &SIZE;
                for n in &[1, -2] {
                    match n {
                        &$either => yield shown.to_string(),
                        $low..=0 => yield "low".to_owned(),
                        _ => {}
                    }
                }
            }
        };
    }
    assert_eq!(items(matching!(1 | 2, -3_i32, dyn std::fmt::Display + Sync)), ["9", "low"]);
}
