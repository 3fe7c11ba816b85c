//! A seeded generator of closed programs that are well typed, guardedness aside.
//!
//! It only aims at a mix of guarded and unguarded programs. No verdict is taken from it.

mod scope;
mod terms;
mod values;

use fastrand::Rng;

use self::scope::Scope;
use super::{Body, Name, every_path_is_guarded, typing};
use crate::sampling::{below, pick, weighted};

// Few names, and one in both lists, so that shadowing and clashes between name spaces are common.
const VARIABLES: [Name; 4] = ["x", "y", "z", "w"];
const EXCEPTIONS: [Name; 4] = ["e", "k", "r", "x"];

/// The program of a seed. Its result and its exceptions hold no function, so they can be compared.
pub fn generate(seed: u64) -> Body {
    program(seed, false)
}

fn program(seed: u64, asks: bool) -> Body {
    let mut rng = Rng::with_seed(seed);
    let recklessness = weighted(&mut rng, &[(4, 0), (2, 25), (3, 70)]);
    let mut generator = Generator { rng, recklessness, asks };
    let size = 6 + generator.below(24);
    let raises: Vec<_> =
        (0..generator.below(4)).map(|_| (generator.data_type(1), generator.tag())).collect();
    let result = generator.data_type(2);
    generator.body(&Scope::default(), &raises, &result, size)
}

/// The programs that the default mode should accept, lambdas and all, with their seeds.
pub fn accepted_programs() -> impl Iterator<Item = (u64, Body)> {
    accepted(false)
}

/// The same, of programs that may also ask.
pub fn accepted_dialogues() -> impl Iterator<Item = (u64, Body)> {
    accepted(true)
}

/// Small numbers, so that a loop which counts one down often ends.
pub fn answers(seed: u64, count: usize) -> Vec<u64> {
    let mut rng = Rng::with_seed(!seed);
    (0..count).map(|_| rng.u64(..5)).collect()
}

fn accepted(asks: bool) -> impl Iterator<Item = (u64, Body)> {
    (0..).map(move |seed| (seed, program(seed, asks))).filter(|(_, program)| {
        let judgements = typing::judge(program).expect("a well-typed program");
        judgements.iter().all(|judgement| every_path_is_guarded(judgement.body))
    })
}

struct Generator {
    rng: Rng,
    /// The chance, in percent, of a raise that disregards guardedness.
    recklessness: u32,
    asks: bool,
}

impl Generator {
    fn below(&mut self, bound: usize) -> usize {
        below(&mut self.rng, bound)
    }

    fn percent(&mut self, chance: u32) -> bool {
        crate::sampling::percent(&mut self.rng, chance)
    }

    fn one_of<T: Clone>(&mut self, items: &[T]) -> T {
        pick(&mut self.rng, items).expect("something to choose from").clone()
    }

    /// Favours the last item, so that what has just been bound tends to be used.
    fn recent<T: Clone>(&mut self, items: &[T]) -> Option<T> {
        if self.percent(50) { items.last() } else { pick(&mut self.rng, items) }.cloned()
    }

    /// Shares out what is left of `size` once a form has taken its own part.
    fn split(&mut self, size: usize) -> (usize, usize) {
        let first = self.below(size);
        (first, size - 1 - first)
    }
}
