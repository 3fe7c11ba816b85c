//! One suite of laws, run on random computations of every monad.

use std::rc::Rc;

use fastrand::Rng;
use gml::Sum::{self, Inl, Inr};
use gml::monads::*;

use crate::functors::{General, Shapes};
use crate::outside::List;
use crate::subjects::{Data, Of, Over, Subject, Total};
use crate::support::{iterate, map};

const SEEDS: u64 = 100;

/// Values and loop states are the numbers below this.
const SIZE: u8 = 3;

const NESTING: u8 = 3;

/// A random function from numbers to computations.
type Arrow<S, T> = Rc<dyn Fn(u8) -> Of<S, T>>;

type Pair = (u8, u8);

fn number(rng: &mut Rng) -> u8 {
    rng.u8(..SIZE)
}

fn number_on_either_side(rng: &mut Rng) -> Sum<u8, u8> {
    if rng.bool() { Inl(number(rng)) } else { Inr(number(rng)) }
}

fn branch<S: Subject, T: Data>(on: Of<S, bool>, arms: [Of<S, T>; 2]) -> Of<S, T> {
    S::M::bind::<bool, T>(on, move |arm| arms[usize::from(arm)].clone())
}

fn any<S: Subject, T: Data>(rng: &mut Rng, depth: u8, leaf: &dyn Fn(&mut Rng) -> T) -> Of<S, T> {
    if depth == 0 || rng.u8(..4) == 0 {
        return S::M::unit(leaf(rng));
    }
    let arms = [(); 2].map(|()| any::<S, T>(rng, depth - 1, leaf));
    branch::<S, T>(S::effect(rng), arms)
}

/// A computation that gives `Inr` only under a guard.
fn guarded<S: Subject, Z: Data>(
    rng: &mut Rng,
    depth: u8,
    exit: fn(&mut Rng) -> Z,
) -> Of<S, Sum<u8, Z>> {
    if depth == 0 || rng.u8(..6) == 0 {
        return S::M::unit(Sum::<u8, Z>::Inl(number(rng)));
    }
    let first = guarded::<S, Z>(rng, depth - 1, exit);
    let (on, second) = if rng.bool() {
        (S::effect(rng), guarded::<S, Z>(rng, depth - 1, exit))
    } else {
        let leaf = |rng: &mut Rng| match rng.u8(..4) {
            0 => Inl(number(rng)),
            _ => Inr(exit(rng)),
        };
        let took_guarded_exit = |exit: Sum<(), ()>| exit == Inr(());
        let on = map::<S::M, _, bool>(S::guard(rng), took_guarded_exit);
        (on, any::<S, Sum<u8, Z>>(rng, depth - 1, &leaf))
    };
    branch::<S, Sum<u8, Z>>(on, [first, second])
}

fn tabulate<S: Subject, T: Data>(mut entry: impl FnMut() -> Of<S, T>) -> Arrow<S, T> {
    let table: Vec<_> = (0..SIZE).map(|_| entry()).collect();
    Rc::new(move |argument| table[usize::from(argument)].clone())
}

fn any_arrow<S: Subject>(rng: &mut Rng) -> Arrow<S, u8> {
    tabulate::<S, u8>(|| any::<S, u8>(rng, NESTING, &number))
}

fn guarded_arrow<S: Subject>(rng: &mut Rng) -> Arrow<S, Sum<u8, u8>> {
    tabulate::<S, Sum<u8, u8>>(|| guarded::<S, u8>(rng, NESTING, number))
}

/// `f*`.
fn extend<S: Subject, T: Data>(f: &Arrow<S, T>, computation: Of<S, u8>) -> Of<S, T> {
    let f = f.clone();
    S::M::bind::<u8, T>(computation, move |value| f(value))
}

/// `[g, h]*`.
fn cases<S: Subject, T: Data>(
    computation: Of<S, Sum<u8, u8>>,
    g: impl Fn(u8) -> Of<S, T> + 'static,
    h: impl Fn(u8) -> Of<S, T> + 'static,
) -> Of<S, T> {
    S::M::bind::<Sum<u8, u8>, T>(computation, move |value| match value {
        Inl(left) => g(left),
        Inr(right) => h(right),
    })
}

/// `f†`.
fn dagger<S: Subject>(f: &Arrow<S, Sum<u8, u8>>, start: u8) -> Of<S, u8> {
    let f = f.clone();
    iterate::<S::M, u8, u8>(start, move |state| f(state))
}

/// A random loop, followed by a random computation.
pub fn any_program<S: Subject>(rng: &mut Rng) -> Of<S, u8> {
    let looped = dagger::<S>(&guarded_arrow::<S>(rng), 0);
    extend::<S, u8>(&any_arrow::<S>(rng), looped)
}

fn left_unit<S: Subject>(rng: &mut Rng) -> bool {
    let (f, x) = (any_arrow::<S>(rng), number(rng));
    S::equal::<u8>(extend::<S, u8>(&f, S::M::unit(x)), f(x))
}

fn right_unit<S: Subject>(rng: &mut Rng) -> bool {
    let m = any_program::<S>(rng);
    S::equal::<u8>(S::M::bind::<u8, u8>(m.clone(), S::M::unit), m)
}

fn associativity<S: Subject>(rng: &mut Rng) -> bool {
    let [m, f, g] = [(); 3].map(|()| any_arrow::<S>(rng));
    let left = extend::<S, u8>(&f, extend::<S, u8>(&g, m(0)));
    let right = S::M::bind::<u8, u8>(m(0), move |x| extend::<S, u8>(&f, g(x)));
    S::equal::<u8>(left, right)
}

fn axiom_trv<S: Subject>(rng: &mut Rng) -> bool {
    S::is_guarded::<u8, u8>(map::<S::M, u8, Sum<u8, u8>>(any_program::<S>(rng), Inl))
}

fn axiom_sum<S: Subject>(rng: &mut Rng) -> bool {
    let [f, g] = [(); 2].map(|()| guarded_arrow::<S>(rng));
    let argument = S::M::unit(number_on_either_side(rng));
    S::is_guarded::<u8, u8>(cases::<S, Sum<u8, u8>>(argument, move |x| f(x), move |y| g(y)))
}

fn axiom_cmp<S: Subject>(rng: &mut Rng) -> bool {
    let [f, g] = [(); 2].map(|()| guarded_arrow::<S>(rng));
    let h = tabulate::<S, Sum<u8, u8>>(|| any::<S, _>(rng, NESTING, &number_on_either_side));
    S::is_guarded::<u8, u8>(cases::<S, Sum<u8, u8>>(f(0), move |y| g(y), move |z| h(z)))
}

/// `δ`: pairs `w` with either summand.
fn distribute<S: Subject>(w: u8, m: Of<S, Sum<u8, u8>>) -> Of<S, Sum<Pair, Pair>> {
    map::<S::M, Sum<u8, u8>, _>(m, move |value| match value {
        Inl(y) => Inl((w, y)),
        Inr(x) => Inr((w, x)),
    })
}

fn axiom_str<S: Subject>(rng: &mut Rng) -> bool {
    let f = guarded_arrow::<S>(rng);
    S::is_guarded::<Pair, Pair>(distribute::<S>(number(rng), f(0)))
}

fn fixpoint<S: Subject>(rng: &mut Rng) -> bool {
    let f = guarded_arrow::<S>(rng);
    let left = dagger::<S>(&f, 0);
    let right = cases::<S, u8>(f(0), S::M::unit, move |x| dagger::<S>(&f, x));
    S::equal::<u8>(left, right)
}

fn naturality<S: Subject>(rng: &mut Rng) -> bool {
    let (f, g) = (guarded_arrow::<S>(rng), any_arrow::<S>(rng));
    let left = extend::<S, u8>(&g, dagger::<S>(&f, 0));
    let right = iterate::<S::M, u8, u8>(0, move |x| {
        let g = g.clone();
        let leave = move |y| map::<S::M, u8, Sum<u8, u8>>(g(y), Inl);
        cases::<S, Sum<u8, u8>>(f(x), leave, |x| S::M::unit::<Sum<u8, u8>>(Inr(x)))
    });
    S::equal::<u8>(left, right)
}

fn codiagonal<S: Subject>(rng: &mut Rng) -> bool {
    type TwoWaysBack = Sum<u8, Sum<u8, u8>>;
    let f = tabulate::<S, TwoWaysBack>(|| guarded::<S, _>(rng, NESTING, number_on_either_side));
    let same_f = f.clone();
    let merged = iterate::<S::M, u8, u8>(0, move |x| {
        map::<S::M, TwoWaysBack, Sum<u8, u8>>(same_f(x), |end| match end {
            Inl(y) => Inl(y),
            Inr(Inl(x) | Inr(x)) => Inr(x),
        })
    });
    let nested = iterate::<S::M, u8, u8>(0, move |x| {
        let f = f.clone();
        iterate::<S::M, u8, Sum<u8, u8>>(x, move |x| {
            map::<S::M, TwoWaysBack, Sum<Sum<u8, u8>, u8>>(f(x), |end| match end {
                Inl(y) => Inl(Inl(y)),
                Inr(Inl(outer)) => Inl(Inr(outer)),
                Inr(Inr(inner)) => Inr(inner),
            })
        })
    });
    S::equal::<u8>(merged, nested)
}

/// `g` also counts its laps modulo 2, and `h` forgets the count.
fn uniformity<S: Subject>(rng: &mut Rng) -> bool {
    let f = guarded_arrow::<S>(rng);
    let left = dagger::<S>(&f, 0);
    let right = iterate::<S::M, (u8, bool), u8>((0, rng.bool()), move |(x, odd)| {
        map::<S::M, Sum<u8, u8>, _>(f(x), move |end| match end {
            Inl(y) => Inl(y),
            Inr(x) => Inr((x, !odd)),
        })
    });
    S::equal::<u8>(left, right)
}

fn strength<S: Subject>(rng: &mut Rng) -> bool {
    let (f, w) = (guarded_arrow::<S>(rng), number(rng));
    let left = map::<S::M, u8, _>(dagger::<S>(&f, 0), move |y| (w, y));
    let right = iterate::<S::M, _, Pair>((w, 0), move |(w, x)| distribute::<S>(w, f(x)));
    S::equal::<Pair>(left, right)
}

type Law = (&'static str, fn(&mut Rng) -> bool);

fn check(laws: &[Law]) {
    for (name, holds) in laws {
        for seed in 0..SEEDS {
            assert!(holds(&mut Rng::with_seed(seed)), "{name} fails on seed {seed}");
        }
    }
}

macro_rules! suite {
    ($($name:ident: $subject:ty,)+) => {$(
        mod $name {
            use super::*;

            type S = $subject;

            #[test]
            fn monad_laws() {
                check(&[
                    ("left unit", left_unit::<S>),
                    ("right unit", right_unit::<S>),
                    ("associativity", associativity::<S>),
                ]);
            }

            #[test]
            fn guardedness_axioms() {
                check(&[
                    ("(trv)", axiom_trv::<S>),
                    ("(sum)", axiom_sum::<S>),
                    ("(cmp)", axiom_cmp::<S>),
                    ("(str)", axiom_str::<S>),
                ]);
            }

            #[test]
            fn iteration_laws() {
                check(&[
                    ("fixpoint", fixpoint::<S>),
                    ("naturality", naturality::<S>),
                    ("codiagonal", codiagonal::<S>),
                    ("uniformity", uniformity::<S>),
                    ("strength", strength::<S>),
                ]);
            }

            #[test]
            fn the_observations_can_fail() {
                let differs = |seed| {
                    let rng = &mut Rng::with_seed(seed);
                    !<S as Subject>::equal::<u8>(any_program::<S>(rng), any_program::<S>(rng))
                };
                assert!((0..20).filter(|&seed| differs(seed)).count() >= 5);
                let raise_at_once = <S as Subject>::M::unit(Inr(0));
                assert_eq!(S::is_guarded::<u8, u8>(raise_at_once), S::TOTAL);
            }
        }
    )+};
}

suite! {
    outputs: Outputs<u8>,
    process: Process<u8>,
    countable_process: CountableProcess<u8>,
    countable_process_total: Total<CountableProcess<u8>>,
    resumption_over_powerset: Over<Powerset>,
    resumption_over_outside_monad: Over<List>,
    dialogues: General<Identity, Asks<u8, bool, u8>>,
    questions_over_powerset: General<Powerset, Asks<u8, bool, u8>>,
    outside_functor_over_outside_monad: General<List, Shapes>,
    maybe: Maybe,
    powerset: Powerset,
    finite_traces: FiniteTraces<u8>,
    finite_traces_total: Total<FiniteTraces<u8>>,
    non_empty_powerset: NonEmptyPowerset,
    outside_monad: List,
}
