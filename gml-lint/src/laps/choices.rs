//! A depth-first walk of a lap's paths.
//!
//! The evaluator follows one path and asks at each fork which way to go. For the next path it starts
//! again from the loop's head: the earlier answers are replayed, and the last open fork goes the other way.

use rustc_hash::FxHashMap;

pub struct Search {
    /// At each fork so far: the way taken, and how many there are.
    forks: Vec<(usize, usize)>,
    passed: usize,
    /// How often each point has been reached in each state.
    visits: FxHashMap<u64, usize>,
    pub steps_left: usize,
}

impl Search {
    pub fn new(steps_left: usize) -> Self {
        Search { forks: Vec::new(), passed: 0, visits: FxHashMap::default(), steps_left }
    }

    pub fn choose(&mut self, ways: usize) -> usize {
        if ways < 2 {
            return 0;
        }
        if !self.is_replaying() {
            self.forks.push((0, ways));
        }
        self.passed += 1;
        self.forks[self.passed - 1].0
    }

    pub fn is_replaying(&self) -> bool {
        self.passed < self.forks.len()
    }

    /// How many forks this path has passed.
    pub fn depth(&self) -> usize {
        self.passed
    }

    /// Counts a visit, and gives the number so far.
    pub fn visit(&mut self, point: u64) -> usize {
        let visits = self.visits.entry(point).or_default();
        *visits += 1;
        *visits
    }

    /// Moves on to the next path, if there is one.
    pub fn next_path(&mut self) -> bool {
        self.passed = 0;
        while let Some((way, ways)) = self.forks.pop() {
            if way + 1 < ways {
                self.forks.push((way + 1, ways));
                return true;
            }
        }
        false
    }
}
