//! Nanoseconds per item, read from the output of the `times` program.

use gml_benches::Case;

use crate::shell::{benches, cargo, output};

pub fn per_item(cases: &[Case]) -> Vec<f64> {
    let run = ["run", "--release", "--bin", "times", "--", "--bench", "--color", "never"];
    let report = output(&mut cargo(benches(), &run));
    let time = |case| fastest(&report, case).unwrap_or_else(|| panic!("no time for {case}"));
    cases.iter().map(|case| time(case) / Case::TIMED_ITEMS as f64).collect()
}

/// The first column. Other load on the machine only ever adds time.
fn fastest(report: &str, case: &Case) -> Option<f64> {
    let (_, columns) = report.split_once(&format!("─ {case} "))?;
    let mut words = columns.split_whitespace();
    let number: f64 = words.next()?.parse().ok()?;
    match words.next()? {
        "ns" => Some(number),
        "µs" => Some(number * 1e3),
        "ms" => Some(number * 1e6),
        _ => None,
    }
}
