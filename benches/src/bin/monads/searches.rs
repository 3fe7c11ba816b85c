//! Loops with a million states, each written in `gml!` and as a plain search.

use std::collections::{BTreeSet, HashSet, VecDeque};
use std::hash::Hash;

use gml::monads::{Denotation, Powerset, Process, choose, toss};
use gml::prelude::*;

const SIDE: u32 = 1000;
const STATES: u32 = SIDE * SIDE;

/// Two ways to the same answer. Each gives its number of results.
pub struct Search {
    pub name: &'static str,
    pub plain: fn() -> usize,
    pub gml: fn() -> usize,
}

pub const SEARCHES: [Search; 7] = [
    Search { name: "`.results()`, ring", plain: plain_ring, gml: ring },
    Search { name: "`.results()`, grid", plain: plain_grid, gml: grid },
    Search { name: "`.results()`, grid of `Hash` states", plain: plain_grid, gml: hashed_grid },
    Search { name: "`.results()`, grid with a call", plain: plain_strides, gml: strides },
    Search { name: "`.results()`, scattered", plain: plain_scattered, gml: scattered },
    Search { name: "`.bisimilar()`, two grids", plain: plain_grid, gml: two_grids },
    Search { name: "`.bisimilar()`, two scattered", plain: plain_scattered, gml: two_scattered },
];

/// Breadth first. `lap` gives a state's result, if it has one, and its successors.
fn plain<S: Copy + Hash + Eq, const N: usize>(
    start: S,
    lap: impl Fn(S) -> (Option<u32>, Option<[S; N]>),
) -> usize {
    let (mut seen, mut queue) = (HashSet::from([start]), VecDeque::from([start]));
    let mut results = Vec::new();
    while let Some(state) = queue.pop_front() {
        let (result, successors) = lap(state);
        results.extend(result);
        queue.extend(successors.into_iter().flatten().filter(|&next| seen.insert(next)));
    }
    assert_eq!(seen.len(), STATES as usize);
    BTreeSet::from_iter(results).len()
}

fn count(results: Denotation<Powerset, u32>) -> usize {
    results.results().expect("a million states fit the default limit").len()
}

fn plain_ring() -> usize {
    plain(0, |n| (Some(n), Some([(n + 1) % STATES])))
}

fn ring() -> usize {
    count(gml! {
        monad Powerset;
        handleit n = 0 in {
            stop <- toss();
            if stop { ret n } else { tick() & raise n((n + 1) % STATES) }
        }
    })
}

type Point = (u32, u32);

const CORNER: Point = (SIDE - 1, SIDE - 1);

fn walk((x, y): Point, across: bool) -> Point {
    if across { ((x + 1) % SIDE, y) } else { (x, (y + 1) % SIDE) }
}

fn plain_grid() -> usize {
    plain((0, 0), |at| match at {
        CORNER => (Some(0), None),
        _ => (None, Some([walk(at, false), walk(at, true)])),
    })
}

fn grid() -> usize {
    count(gml! {
        monad Powerset;
        handleit at = (0, 0) in {
            if at == CORNER { return 0; }
            across <- toss();
            tick() & raise at(walk(at, across))
        }
    })
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Unordered(Point);

fn hashed_grid() -> usize {
    count(gml! {
        monad Powerset;
        handleit at = Unordered((0, 0)) in {
            if at.0 == CORNER { return 0; }
            across <- toss();
            tick() & raise at(Unordered(walk(at.0, across)))
        }
    })
}

fn stride(at: Point, across: bool, twice: bool) -> Point {
    if twice { walk(walk(at, across), across) } else { walk(at, across) }
}

fn plain_strides() -> usize {
    let ways = [(false, false), (false, true), (true, false), (true, true)];
    plain((0, 0), |at| match at {
        CORNER => (Some(0), None),
        _ => (None, Some(ways.map(|(across, twice)| stride(at, across, twice)))),
    })
}

fn strides() -> usize {
    fn any_stride(at: Point) -> Denotation<Powerset, Point> {
        gml! { monad Powerset; across <- toss(); twice <- toss(); ret stride(at, across, twice) }
    }
    count(gml! {
        monad Powerset;
        handleit at = (0, 0) in {
            if at == CORNER { return 0; }
            next <- any_stride(at);
            tick() & raise at(next)
        }
    })
}

/// Successors lie far apart, and a large share of the states wait in the queue at once.
fn jump(n: u32, way: u32) -> u32 {
    (n * [21, 1001, 77][way as usize] + way + 1) % STATES
}

fn plain_scattered() -> usize {
    plain(0, |n| match n {
        LAST => (Some(n), None),
        _ => (None, Some([0, 1, 2].map(|way| jump(n, way)))),
    })
}

const LAST: u32 = STATES - 1;

fn scattered() -> usize {
    count(gml! {
        monad Powerset;
        handleit n = 0 in {
            if n == LAST { return n; }
            way <- choose(0..3);
            tick() & raise n(jump(n, way))
        }
    })
}

fn compare_two(process: fn() -> Denotation<Process<u32>, u32>) -> usize {
    usize::from(process().bisimilar(&process(), usize::MAX))
}

fn two_grids() -> usize {
    compare_two(|| {
        gml! {
            monad Process<u32>;
            handleit at = (0, 0) in {
                if at == CORNER { return 0; }
                across <- toss();
                put(u32::from(across)) & raise at(walk(at, across))
            }
        }
    })
}

fn two_scattered() -> usize {
    compare_two(|| {
        gml! {
            monad Process<u32>;
            handleit n = 0 in {
                if n == LAST { return n; }
                way <- choose(0..3);
                put(way) & raise n(jump(n, way))
            }
        }
    })
}
