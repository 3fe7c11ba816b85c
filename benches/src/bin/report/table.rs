//! Figures as Markdown tables.

use gml_benches::Case;

pub fn markdown(header: &[&str], rows: impl IntoIterator<Item = Vec<String>>) -> String {
    let mut table = format!("| {} |\n|---|{}\n", header.join(" | "), "--:|".repeat(header.len() - 1));
    for row in rows {
        table += &format!("| {} |\n", row.join(" | "));
    }
    table
}

/// One figure for each case.
pub struct Figures<'a> {
    pub cases: &'a [Case],
    pub values: Vec<f64>,
}

impl Figures<'_> {
    pub fn get(&self, workload: &str, holder: &str, peer: &str) -> Option<f64> {
        let wanted = |case: &Case| (case.workload, case.holder, case.peer) == (workload, holder, peer);
        self.cases.iter().position(wanted).map(|index| self.values[index])
    }

    /// The names that occur with this holder, in order and once each.
    pub fn names(&self, holder: &str, name: fn(&Case) -> &'static str) -> Vec<&'static str> {
        let mut names = Vec::new();
        for name in self.cases.iter().filter(|case| case.holder == holder).map(name) {
            if !names.contains(&name) {
                names.push(name);
            }
        }
        names
    }

    /// A row for each workload and a column for each peer.
    pub fn table(&self, title: &str, holder: &str, decimals: usize) -> String {
        let peers = self.names(holder, |case| case.peer);
        let rows = self.names(holder, |case| case.workload).into_iter().map(|workload| {
            let figures = peers.iter().map(|peer| self.get(workload, holder, peer));
            let cells = figures.map(|figure| figure.map(|figure| format!("{figure:.decimals$}")));
            [workload.to_owned()].into_iter().chain(cells.map(Option::unwrap_or_default)).collect()
        });
        markdown(&[&[title], &peers[..]].concat(), rows)
    }
}
