//! How many cases a seeded test runs, and evidence that they were worth running.

use std::collections::BTreeMap;
use std::env::{self, VarError};
use std::fmt::Debug;
use std::ops::Range;

/// The seeds of a test that runs `count` cases, times the environment variable `GML_SCALE`.
pub fn seeds(count: u64) -> Range<u64> {
    let scale = match env::var("GML_SCALE") {
        Err(VarError::NotPresent) => 1,
        setting => setting
            .ok()
            .and_then(|text| text.parse().ok())
            .filter(|&scale: &u64| scale > 0)
            .expect("GML_SCALE must be a positive whole number"),
    };
    0..count.saturating_mul(scale)
}

/// Counts the classes that cases fall in, so that a test can refuse to pass vacuously.
#[derive(Debug)]
pub struct Tally<Class>(BTreeMap<Class, usize>);

impl<Class> Default for Tally<Class> {
    fn default() -> Self {
        Tally(BTreeMap::new())
    }
}

impl<Class: Ord + Debug> Tally<Class> {
    pub fn count(&mut self, class: Class) {
        *self.0.entry(class).or_default() += 1;
    }

    /// Asserts that each of `classes` was met `minimum` times, and prints all the counts.
    #[track_caller]
    pub fn require(&self, minimum: usize, classes: impl IntoIterator<Item = Class>) {
        println!("{:?}", self.0);
        for class in classes {
            let met = self.0.get(&class).copied().unwrap_or(0);
            assert!(met >= minimum, "{class:?} was met {met} times, and {minimum} are needed");
        }
    }
}

/// Picks one of `options`, each as often as its weight says.
pub(crate) fn weighted<T: Copy>(rng: &mut fastrand::Rng, options: &[(u32, T)]) -> T {
    let mut roll = rng.u32(..options.iter().map(|option| option.0).sum::<u32>());
    for &(weight, option) in options {
        if roll < weight {
            return option;
        }
        roll -= weight;
    }
    unreachable!("the roll is below the sum of the weights")
}

/// A number below `bound`. `Rng::usize` would give other programs on a 32-bit target.
pub(crate) fn below(rng: &mut fastrand::Rng, bound: usize) -> usize {
    rng.u32(..bound as u32) as usize
}

pub(crate) fn pick<'a, T>(rng: &mut fastrand::Rng, items: &'a [T]) -> Option<&'a T> {
    (!items.is_empty()).then(|| &items[below(rng, items.len())])
}

pub(crate) fn percent(rng: &mut fastrand::Rng, chance: u32) -> bool {
    rng.u32(..100) < chance
}
