//! Which loop states are recognised, and by which readers.

use std::collections::BTreeSet;

use gml::monads::*;
use gml::prelude::*;

/// Has no order, and all its values collide.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Hashed(u8);

impl std::hash::Hash for Hashed {
    fn hash<H: std::hash::Hasher>(&self, _: &mut H) {}
}

/// Has five states, which come in no order.
fn orbit<M: InterpretToss + InterpretTick>() -> Denotation<M, u8> {
    gml! {
        monad M;
        handleit n = Hashed(1) in {
            stop <- toss();
            if stop { ret n.0 } else { tick() & raise n(Hashed(n.0 * 3 % 11)) }
        }
    }
    .with_limit(5)
}

const ORBIT: [u8; 5] = [1, 3, 4, 5, 9];

#[test]
fn each_reader_explores_a_hashed_state_once() {
    assert_eq!(orbit::<Powerset>().results(), Ok(ORBIT.into()));
    assert!(orbit::<Powerset>().with_limit(4).results().is_err());
    assert_eq!(orbit::<FiniteTraces<()>>().traces(0), Ok(ORBIT.map(|n| (vec![], n)).into()));
    assert_eq!(orbit::<CountableProcess<()>>().moves().take(9).count(), 5);
    assert_eq!(orbit::<CountableProcess<()>>().difference(&choose(ORBIT)), Ok(None));
}

#[test]
fn unfolding_a_layer_recognises_hashed_states() {
    type M = CountableProcess<()>;
    type Base = Resumption<CountablePowerset, Never>;
    let layer = M::out(orbit::<M>().into_inner());
    let ends = Denotation::<Base, _>::lift(Base::lift(layer)).moves();
    assert_eq!(ends.take(9).map(Result::unwrap).count(), 5);
}

/// Lists with least fixpoints, from outside gml.
enum Search {}

impl GuardedMonad for Search {
    type Of<T: Value> = Vec<T>;

    fn unit<T: Value>(value: T) -> Vec<T> {
        vec![value]
    }

    fn bind<T: Value, U: Value>(first: Vec<T>, next: impl Fn(T) -> Vec<U> + 'static) -> Vec<U> {
        first.into_iter().flat_map(next).collect()
    }

    fn iterate<S: Value, T: Value>(
        start: S,
        order: StateOrder<S>,
        lap: impl Fn(S) -> Vec<Sum<T, S>> + 'static,
    ) -> Vec<T> {
        let order = order.expect("the states have an order");
        let (mut seen, mut ends, mut results) = (Vec::new(), vec![inr(start)], Vec::new());
        while let Some(end) = ends.pop() {
            match end {
                Sum::Inl(result) => results.push(result),
                Sum::Inr(state) => {
                    if let Err(place) = seen.binary_search_by(|known| order(known, &state)) {
                        assert!(seen.len() < 100, "a state was not recognised");
                        seen.insert(place, state.clone());
                        ends.extend(lap(state));
                    }
                }
            }
        }
        results
    }
}

impl InterpretToss for Search {
    fn toss() -> Vec<bool> {
        vec![false, true]
    }
}

impl InterpretTick for Search {
    fn tick() -> Vec<()> {
        vec![()]
    }
}

#[test]
fn an_outside_monad_is_given_an_order_for_hashed_states() {
    let mut results = orbit::<Search>().into_inner();
    results.sort();
    assert_eq!(results, ORBIT.map(Outcome::Ret));
}

#[test]
fn a_type_that_is_still_open_needs_only_an_order() {
    #[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
    struct Ordered;
    let spin = |start| gml! { monad Maybe; handleit s = start in { tick() & raise s(s) } };
    let spin: Denotation<Maybe> = spin(Ordered);
    assert_eq!(spin.with_limit(1).results(), Ok(BTreeSet::new()));
}

#[test]
fn light_laps_earn_the_work_that_a_heavy_one_needs() {
    let lopsided = gml! {
        monad Powerset;
        handleit n = 0u32 in {
            match n {
                0 => { next <- choose([1, 2]); tick() & raise n(next) }
                1 => { _ <- choose(0..1000); ret "heavy" }
                99 => ret "light",
                _ => tick() & raise n(n + 1),
            }
        }
    };
    assert_eq!(lopsided.with_limit(100).results(), Ok(["heavy", "light"].into()));
}

#[test]
fn a_choice_that_runs_twice_has_all_its_options_each_time() {
    let digit = choose::<Powerset, _>(1..=2);
    let numbers = gml! { monad Powerset; a <- digit.clone(); b <- digit.clone(); ret 10 * a + b };
    for _ in 0..2 {
        assert_eq!(numbers.results(), Ok([11, 12, 21, 22].into()));
    }
}
