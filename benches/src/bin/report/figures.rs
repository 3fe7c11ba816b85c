//! One figure for each case, laid out with a row for each workload and a column for each peer.

use std::ops::{Div, Sub};

use gml_benches::Case;

use crate::page::markdown;

pub const GENERATOR_CRATES: [&str; 4] = ["async-stream", "async-gen", "genawaiter", "corosensei"];

pub struct Figures<'a> {
    pub cases: &'a [Case],
    pub values: Vec<f64>,
}

impl Figures<'_> {
    pub fn get(&self, workload: &str, holder: &str, peer: &str) -> Option<f64> {
        let is_it =
            |case: &Case| (case.workload, case.holder, case.peer) == (workload, holder, peer);
        self.cases.iter().position(is_it).map(|index| self.values[index])
    }

    pub fn peers(&self, holder: &str) -> Vec<&'static str> {
        self.names(holder, |case| case.peer)
    }

    pub fn workloads(&self, holder: &str) -> Vec<&'static str> {
        self.names(holder, |case| case.workload)
    }

    fn names(&self, holder: &str, name: fn(&Case) -> &'static str) -> Vec<&'static str> {
        distinct(self.cases.iter().filter(|case| case.holder == holder).map(name))
    }

    fn row(&self, workload: &str, holder: &str, decimals: usize) -> Vec<String> {
        let cells = self.peers(holder).into_iter().map(|peer| {
            let figure = self.get(workload, holder, peer);
            figure.map(|figure| format!("{figure:.decimals$}")).unwrap_or_default()
        });
        [workload.to_owned()].into_iter().chain(cells).collect()
    }

    /// Whole numbers that do not depend on how the stream is held.
    pub fn counted(&self, unit: &str) -> String {
        let rows = self.workloads("inlined").into_iter().map(|name| self.row(name, "inlined", 0));
        markdown(&[&[unit], &self.peers("inlined")[..]].concat(), rows)
    }

    /// The least figure of those that gml is measured against, for this holder.
    pub fn best_rival(&self, workload: &str, holder: &str) -> Option<f64> {
        let rivals = GENERATOR_CRATES.iter().chain(&["from_fn", "bare"]);
        rivals.filter_map(|peer| self.get(workload, holder, peer)).reduce(f64::min)
    }

    /// Costs, and gml's beside its best rival's.
    fn compared(&self, holder: &str) -> String {
        let (title, compare): (_, fn(f64, f64) -> f64) = match self.peers(holder)[..] {
            [_, "bare"] => ("gml − bare", Sub::sub),
            [_, "from_fn"] => ("gml ÷ from_fn", Div::div),
            _ => ("gml ÷ best crate", Div::div),
        };
        let rows = self.workloads(holder).into_iter().map(|workload| {
            let both = self.get(workload, holder, "gml").zip(self.best_rival(workload, holder));
            let comparison = both.map(|(gml, best)| format!("{:.2}", compare(gml, best)));
            [self.row(workload, holder, 1), vec![comparison.unwrap_or_default()]].concat()
        });
        markdown(&[&[holder], &self.peers(holder)[..], &[title]].concat(), rows)
    }

    /// Prints a table for each holder.
    pub fn print(&self, unit: &str) {
        for holder in distinct(self.cases.iter().map(|case| case.holder)) {
            println!("{unit}, {holder}\n\n{}", self.compared(holder));
        }
    }
}

fn distinct(names: impl Iterator<Item = &'static str>) -> Vec<&'static str> {
    let mut distinct = Vec::new();
    for name in names {
        if !distinct.contains(&name) {
            distinct.push(name);
        }
    }
    distinct
}
