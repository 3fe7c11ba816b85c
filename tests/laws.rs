//! The monad laws, and the laws of a guarded Elgot monad, for `gml!` programs on the coroutine.
//!
//! A law speaks of any Kleisli arrows, so each case draws its arrows as random tables. The two sides
//! must take the same steps, ticks included, and end alike; endless runs are compared by prefix.

use std::fmt::Debug;
use std::pin::pin;

use fastrand::Rng;
use futures::executor::block_on_stream;
use gml::Step;
use gml::prelude::*;
use gml_reference::{Tally, seeds};

const STATES: u64 = 6;
const PREFIX: usize = 50;

/// A Kleisli arrow from the numbers below `STATES`.
struct Arrow(Vec<Row>);

/// What an arrow does on one input.
struct Row {
    outputs: Vec<u64>,
    /// The output that guards an exit, or `None` for a tick.
    guard: Option<u64>,
    exit: Exit,
    value: u64,
}

#[derive(Clone, Copy)]
enum Exit {
    Return,
    First,
    Second,
    Endless,
}

impl Arrow {
    fn random(rng: &mut Rng) -> Arrow {
        let row = |_| Row {
            outputs: (0..rng.u32(..3)).map(|_| rng.u64(..100)).collect(),
            guard: rng.bool().then(|| rng.u64(..100)),
            exit: match rng.u32(..12) {
                0..3 => Exit::Return,
                3..7 => Exit::First,
                7..11 => Exit::Second,
                _ => Exit::Endless,
            },
            value: rng.u64(..STATES),
        };
        Arrow((0..STATES).map(row).collect())
    }

    /// X → T((Y + X) + X), guarded in both X.
    fn fork(&self, x: u64) -> impl Computation<u64, u64, Guarded<u64, Guarded<u64>>> {
        let row = &self.0[x as usize];
        gml! {
            raises [guarded first, guarded second];
            for &output in &row.outputs {
                yield output;
            }
            if let Exit::Return = row.exit {
                return row.value;
            }
            loop {
                match row.guard {
                    Some(output) => yield output,
                    None => guard tick(),
                }
                match row.exit {
                    Exit::First => raise first(row.value),
                    Exit::Second => raise second(row.value),
                    _ => {}
                }
            }
        }
    }

    /// X → T(Y + X), guarded in X.
    fn lap(&self, x: u64) -> impl Computation<u64, u64, Guarded<u64>> {
        gml! { raises [guarded again]; run self.fork(x) raises [guarded again, guarded again] }
    }

    /// X → TY
    fn plain(&self, x: u64) -> impl Computation<u64, u64> {
        gml! { handle y in { run self.lap(x) raises [y] } with { ret y } }
    }

    /// f†
    fn iterated(&self, x: u64) -> impl Computation<u64, u64> {
        gml! { handleit e = x in { run self.lap(e) raises [guarded e] } }
    }
}

fn steps<R, X>(computation: impl Computation<u64, R, X>) -> Vec<Step<u64, R, X>> {
    block_on_stream(pin!(computation.steps())).take(PREFIX).collect()
}

type Sides<R, X> = [Vec<Step<u64, R, X>>; 2];

/// Checks that two sides are equal for random arrows f and g and a random input.
fn assert_law<R, X>(sides: impl Fn(&Arrow, &Arrow, u64) -> Sides<R, X>)
where
    Step<u64, R, X>: PartialEq + Debug,
{
    let mut tally = Tally::default();
    for seed in seeds(1000) {
        let mut rng = Rng::with_seed(seed);
        let (f, g) = (Arrow::random(&mut rng), Arrow::random(&mut rng));
        let [left, right] = sides(&f, &g, rng.u64(..STATES));
        assert_eq!(left, right, "seed {seed}");
        tally.count(match left[..] {
            [_, _, _, .., Step::Done(_)] => "ends after three steps or more",
            [.., Step::Done(_)] => "ends soon",
            _ => "endless",
        });
    }
    tally.require(40, ["ends after three steps or more", "ends soon", "endless"]);
}

#[test]
fn ret_is_a_left_unit() {
    assert_law(|f, _, x| {
        let left = gml! { raises [guarded e: u64]; y <- ret x; run f.lap(y) raises [guarded e] };
        [steps(left), steps(f.lap(x))]
    });
}

#[test]
fn ret_is_a_right_unit() {
    assert_law(|f, _, x| {
        let left = gml! { raises [guarded e: u64]; y <- run f.lap(x) raises [guarded e]; ret y };
        [steps(left), steps(f.lap(x))]
    });
}

#[test]
fn bind_is_associative() {
    assert_law(|f, g, x| {
        let left = gml! {
            raises [e: u64];
            z <- do { y <- f.plain(x); run g.lap(y) raises [e] };
            run f.plain(z)
        };
        let right = gml! {
            raises [e: u64];
            y <- f.plain(x);
            do { z <- run g.lap(y) raises [e]; run f.plain(z) }
        };
        [steps(left), steps(right)]
    });
}

/// The laws alone would also hold of a loop that always did the same wrong thing.
#[test]
fn iteration_joins_the_steps_of_its_laps() {
    assert_law(|f, _, x| {
        let mut joined = steps(f.lap(x));
        while let Some(&Step::Done(Outcome::Raise(Guarded::Here(next)))) = joined.last() {
            joined.pop();
            joined.extend(steps(f.lap(next)));
            joined.truncate(PREFIX);
        }
        [steps(gml! { raises [guarded unused: u64]; run f.iterated(x) }), joined]
    });
}

/// f† = [η, f†]* f
#[test]
fn fixpoint() {
    assert_law(|f, _, x| {
        let unfolded = gml! { handle e in { run f.lap(x) raises [e] } with { run f.iterated(e) } };
        [steps(f.iterated(x)), steps(unfolded)]
    });
}

/// g* f† = ([(T inl) g, η inr]* f)†
#[test]
fn naturality() {
    assert_law(|f, g, x| {
        let outside = gml! {
            y <- handleit e = x in { run f.lap(e) raises [guarded e] };
            run g.plain(y)
        };
        let inside = gml! {
            handleit e = x in { y <- run f.lap(e) raises [guarded e]; run g.plain(y) }
        };
        [steps(outside), steps(inside)]
    });
}

/// (T[id, inr] f)† = f††
#[test]
fn codiagonal() {
    assert_law(|f, _, x| {
        let merged = gml! { handleit e = x in { run f.fork(e) raises [guarded e, guarded e] } };
        let nested = gml! {
            handleit outer = x in {
                handleit inner = outer in { run f.fork(inner) raises [guarded inner, guarded outer] }
            }
        };
        [steps(merged), steps(nested)]
    });
}

/// If f h = T(id + h) g, then f† h = g†.
#[test]
fn uniformity() {
    /// It forgets a count of laps, so it is not injective.
    fn h((_, x): (u64, u64)) -> u64 {
        (x + 1) % STATES
    }
    fn g(f: &Arrow, z: (u64, u64)) -> impl Computation<u64, u64, Guarded<(u64, u64)>> {
        gml! {
            raises [guarded again];
            handle x: u64 in { run f.lap(h(z)) raises [guarded x] } with {
                raise again(z.0 + 1, (x + STATES - 1) % STATES)
            }
        }
    }
    assert_law(|f, _, x| {
        let g_then_h = gml! {
            raises [guarded again];
            handle z in { run g(f, (0, x)) raises [guarded z] } with { raise again(h(z)) }
        };
        [steps(f.lap(h((0, x)))), steps(g_then_h)]
    });
    assert_law(|f, _, x| {
        let g_iterated = gml! { handleit z = (0, x) in { run g(f, z) raises [guarded z] } };
        [steps(f.iterated(h((0, x)))), steps(g_iterated)]
    });
}

/// τ (id × f†) = (δ (id × f))†
#[test]
fn strength() {
    assert_law(|f, _, x| {
        let w = format!("context {x}");
        let start = (w.clone(), x);
        let beside = gml! { y <- f.iterated(x); ret (w, y) };
        let carried = gml! {
            handleit e(w, x) = start in {
                gcase f.lap(x) of { inl y => ret (w, y), inr x => raise e(w, x) }
            }
        };
        [steps(beside), steps(carried)]
    });
}
