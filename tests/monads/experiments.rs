//! Reads an experiment from its words, and tries it on a process that is given as a table.

use std::collections::HashMap;

/// For each state, its moves in words, each with the state that it leads to unless it is an end.
pub type Table = Vec<Vec<(String, Option<usize>)>>;

enum Formula {
    All(Vec<Formula>),
    Not(Box<Formula>),
    Can(String, Box<Formula>),
    Named(usize),
}

pub struct Experiment {
    pub first_passes: bool,
    whole: Formula,
    parts: HashMap<usize, Formula>,
}

impl Experiment {
    pub fn read(text: &str) -> Self {
        let mut lines = text.lines();
        let claim = lines.next().unwrap().strip_prefix("only the ").unwrap();
        let (passer, whole) = claim.split_once(" process ").unwrap();
        assert!(["first", "second"].contains(&passer), "{text}");
        let part = |line: &str| {
            let definition = line.strip_prefix("a process passes #").unwrap();
            let (number, words) = definition.split_once(" if it ").unwrap();
            (number.parse().unwrap(), formula(words))
        };
        let parts = lines.map(part).collect();
        Self { first_passes: passer == "first", whole: formula(whole), parts }
    }

    pub fn is_passed_by(&self, table: &Table) -> bool {
        self.holds(&self.whole, table, Some(0))
    }

    pub fn depth(&self) -> usize {
        self.depth_of(&self.whole)
    }

    fn holds(&self, formula: &Formula, table: &Table, state: Option<usize>) -> bool {
        match formula {
            Formula::All(all) => all.iter().all(|each| self.holds(each, table, state)),
            Formula::Not(inner) => !self.holds(inner, table, state),
            Formula::Named(number) => self.holds(&self.parts[number], table, state),
            Formula::Can(wanted, then) => {
                let mut moves = state.iter().flat_map(|&state| &table[state]);
                moves.any(|(words, next)| words == wanted && self.holds(then, table, *next))
            }
        }
    }

    fn depth_of(&self, formula: &Formula) -> usize {
        match formula {
            Formula::All(all) => all.iter().map(|each| self.depth_of(each)).max().unwrap_or(0),
            Formula::Not(inner) => self.depth_of(inner),
            Formula::Named(number) => self.depth_of(&self.parts[number]),
            Formula::Can(_, then) => 1 + self.depth_of(then),
        }
    }
}

fn formula(words: &str) -> Formula {
    if words.starts_with('(') {
        return Formula::All(bracketed(words).into_iter().map(formula).collect());
    }
    let (verb, rest) = words.split_once(' ').unwrap();
    match verb {
        "passes" => Formula::Named(rest.strip_prefix('#').unwrap().parse().unwrap()),
        "can" => moves(rest),
        "cannot" => Formula::Not(Box::new(moves(rest))),
        _ => panic!("no verb in {words:?}"),
    }
}

fn moves(words: &str) -> Formula {
    let (row, mut then) = match words.split_once(" so that it ") {
        Some((row, rest)) => (row, formula(rest)),
        None => (words, Formula::All(Vec::new())),
    };
    for step in row.rsplit(", then ") {
        let repeated = step.strip_suffix(" times)").map(|step| step.rsplit_once(" (").unwrap());
        let (step, times) = repeated.unwrap_or((step, "1"));
        for _ in 0..times.parse().unwrap() {
            then = Formula::Can(step.to_owned(), Box::new(then));
        }
    }
    then
}

/// The insides of `(..) and (..)`.
fn bracketed(words: &str) -> Vec<&str> {
    let mut open = 0;
    let is_last_bracket = |character| {
        open += i32::from(character == '(') - i32::from(character == ')');
        open == 0
    };
    let (first, rest) = words.split_at(words.find(is_last_bracket).unwrap());
    let mut insides = vec![&first[1..]];
    if rest != ")" {
        insides.extend(bracketed(rest.strip_prefix(") and ").unwrap()));
    }
    insides
}
