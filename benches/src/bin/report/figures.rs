//! One figure for each case, laid out with a row for each workload and a column for each peer.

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
        self.distinct(holder, |case| case.peer)
    }

    pub fn workloads(&self, holder: &str) -> Vec<&'static str> {
        self.distinct(holder, |case| case.workload)
    }

    fn distinct(&self, holder: &str, name: fn(&Case) -> &'static str) -> Vec<&'static str> {
        let mut names = Vec::new();
        for name in self.cases.iter().filter(|case| case.holder == holder).map(name) {
            if !names.contains(&name) {
                names.push(name);
            }
        }
        names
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

    /// Costs, and gml's as a multiple of its best rival's.
    pub fn compared(&self, holder: &str) -> String {
        let (rivals, title) = match holder {
            "iterator" => (&["from_fn"][..], "gml ÷ from_fn"),
            _ => (&GENERATOR_CRATES[..], "gml ÷ best crate"),
        };
        let rows = self.workloads(holder).into_iter().map(|workload| {
            let figure = |peer| self.get(workload, holder, peer);
            let best = rivals.iter().copied().filter_map(figure).reduce(f64::min);
            let ratio = figure("gml").zip(best).map(|(gml, best)| format!("{:.2}", gml / best));
            [self.row(workload, holder, 1), vec![ratio.unwrap_or_default()]].concat()
        });
        markdown(&[&[holder], &self.peers(holder)[..], &[title]].concat(), rows)
    }
}
