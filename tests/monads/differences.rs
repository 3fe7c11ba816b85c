//! `difference` on generated pairs, and the words that it uses.

use fastrand::Rng;
use gml::monads::*;
use gml::prelude::*;

use crate::experiments::{Experiment, Table};

type P = Process<u8>;

#[derive(Clone, Copy)]
enum Step {
    Output(u8, usize),
    Return(u8),
    Raise(u8),
}

/// The steps of each state. The first state is the start.
type Machine = Vec<Vec<Step>>;

fn process<M>(machine: &Machine) -> Denotation<M, u8, Unguarded<u8>>
where
    M: InterpretPut<Output = u8> + InterpretChoose,
{
    let machine = std::rc::Rc::new(machine.clone());
    gml! {
        monad M;
        raises [fault];
        handleit state = 0usize in {
            step <- choose(machine[state].clone());
            match step {
                Step::Output(output, next) => put(output) & raise state(next),
                Step::Return(result) => ret result,
                Step::Raise(code) => raise fault(code),
            }
        }
    }
}

fn table(machine: &Machine) -> Table {
    let words = |step: &Step| match *step {
        Step::Output(output, next) => (format!("output {output}"), Some(next)),
        Step::Return(result) => (format!("return {result}"), None),
        Step::Raise(code) => (format!("raise Here({code})"), None),
    };
    machine.iter().map(|steps| steps.iter().map(words).collect()).collect()
}

/// The least depth at which the starts do not match, straight from the definition.
fn parting_depth(left: &Table, right: &Table) -> Option<usize> {
    let mut alike = vec![vec![true; right.len()]; left.len()];
    for depth in 1.. {
        let answers = |(a, s): &(String, Option<usize>), (b, t): &(String, Option<usize>)| {
            a == b && s.zip(*t).is_none_or(|(s, t)| alike[s][t])
        };
        let matches = |ours: &Vec<_>, theirs: &Vec<_>| {
            ours.iter().all(|a| theirs.iter().any(|b| answers(a, b)))
                && theirs.iter().all(|b| ours.iter().any(|a| answers(a, b)))
        };
        let row = |ours| right.iter().map(|theirs| matches(ours, theirs)).collect();
        let next: Vec<Vec<_>> = left.iter().map(row).collect();
        if !next[0][0] {
            return Some(depth);
        }
        if next == alike {
            break;
        }
        alike = next;
    }
    None
}

fn any_step(rng: &mut Rng, states: usize) -> Step {
    match rng.u8(..20) {
        0 => Step::Return(rng.u8(..2)),
        1 => Step::Raise(rng.u8(..2)),
        kind => Step::Output(u8::from(kind < 5), rng.usize(..states)),
    }
}

/// A machine, and a copy with each state doubled, which mostly has one step changed as well.
fn any_pair(rng: &mut Rng) -> [Machine; 2] {
    let states = rng.usize(1..12);
    let steps =
        |_| (0..[0, 1, 1, 2, 2, 2, 3, 4][rng.usize(..8)]).map(|_| any_step(rng, states)).collect();
    let machine: Machine = (0..states).map(steps).collect();
    let mut copy = [machine.clone(), machine.clone()].concat();
    for step in copy.iter_mut().flatten() {
        if let Step::Output(_, next) = step {
            *next += states * rng.usize(..2);
        }
    }
    if let Some(step) = copy[rng.usize(..2 * states)].first_mut() {
        *step = any_step(rng, 2 * states);
    }
    if rng.bool() { [machine, copy] } else { [copy, machine] }
}

#[test]
fn one_process_passes_the_experiment_and_the_other_fails_it() {
    let (mut all_words, mut bisimilar) = (String::new(), 0);
    for seed in 0..3000 {
        let machines = any_pair(&mut Rng::with_seed(seed));
        let [left, right] = machines.each_ref().map(process::<P>);
        let [left_table, right_table] = machines.each_ref().map(table);
        let difference = left.difference(&right).unwrap();
        let depth = difference.as_ref().map(Difference::depth);
        assert_eq!(depth, parting_depth(&left_table, &right_table), "seed {seed}");

        let [left, right] = machines.each_ref().map(process::<CountableProcess<u8>>);
        assert_eq!(left.difference(&right).unwrap(), difference, "seed {seed}");

        let Some(words) = difference.as_ref().map(Difference::to_string) else {
            bisimilar += 1;
            continue;
        };
        let experiment = Experiment::read(&words);
        let passed = [&left_table, &right_table].map(|table| experiment.is_passed_by(table));
        assert_eq!(passed, [experiment.first_passes, !experiment.first_passes], "{seed}: {words}");
        assert_eq!(Some(experiment.depth()), depth, "{seed}: {words}");
        all_words += &words;
    }
    assert!((300..2700).contains(&bisimilar), "{bisimilar}");
    let forms =
        ["first", "second", "cannot", ", then", "times", ") and (", "#1", "return", "raise"];
    for form in forms {
        assert!(all_words.contains(form), "no experiment has {form:?}");
    }
}

fn words(left: &Machine, right: &Machine) -> String {
    process::<P>(left).difference(&process(right)).unwrap().unwrap().to_string()
}

#[test]
fn a_deadlock_is_told_from_an_end() {
    let ends = vec![vec![Step::Output(7, 1)], vec![Step::Return(3)]];
    let sticks = vec![vec![Step::Output(7, 1)], vec![]];
    assert_eq!(words(&ends, &sticks), "only the first process can output 7, then return 3");
}

#[test]
fn many_answers_that_fail_alike_are_ruled_out_at_once() {
    let fan = |results: std::ops::Range<u8>| -> Machine {
        let start = (1..=results.len()).map(|next| Step::Output(0, next)).collect();
        [start].into_iter().chain(results.map(|result| vec![Step::Return(result)])).collect()
    };
    assert_eq!(
        words(&fan(0..99), &fan(0..100)),
        "only the second process can output 0, then return 99"
    );
}

#[test]
fn a_deep_difference_is_short_and_needs_no_stack() {
    fn count(laps: u32) -> Denotation<P> {
        gml! { monad P; handleit n = laps in { if n == 0 { ret () } else { put(0) & raise n(n - 1) } } }
    }
    crate::stack::on_small_stack(|| {
        let difference = count(20_000).difference(&count(20_001)).unwrap().unwrap();
        assert_eq!(difference.depth(), 20_001);
        assert_eq!(
            difference.to_string(),
            "only the first process can output 0 (20000 times), then return ()"
        );
    });
}

#[test]
fn endless_states_give_a_difference_or_an_error() {
    fn count(wrap_at: u64) -> Denotation<Process<u64>> {
        gml! { monad Process<u64>; handleit n = 0 in { put(n % wrap_at) & raise n(n + 1) } }
            .with_limit(100)
    }
    assert_eq!(count(5).difference(&count(6)).unwrap().unwrap().depth(), 6);
    assert_eq!(count(5).difference(&count(5)).unwrap_err().limit(), 200);
}
