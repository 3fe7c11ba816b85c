//! Measures gml and its peers, and prints the tables.
//!
//! Name sections to measure only those. With `--write`, it also updates `docs/performance.md` and
//! its chart.

mod allocations;
mod chart;
mod compile_time;
mod figures;
mod page;
mod summary;
mod times;

use std::env;
use std::process::ExitCode;

use gml_benches::{cases, instructions, shell};

use figures::Figures;
use page::Page;

const SECTIONS: [&str; 4] = ["instructions", "memory", "times", "compile-time"];

fn main() -> ExitCode {
    let (flags, sections): (Vec<_>, Vec<_>) =
        env::args().skip(1).partition(|argument| argument.starts_with("--"));
    let cases = cases();
    if flags == [instructions::UNDER_CALLGRIND] {
        instructions::run_all(&cases, |case, items| _ = case.run(items));
        return ExitCode::SUCCESS;
    }
    if flags.iter().any(|flag| flag != "--write")
        || sections.iter().any(|section| !SECTIONS.contains(&section.as_str()))
    {
        eprintln!("usage: report [--write] [{}]...", SECTIONS.join(" | "));
        return ExitCode::FAILURE;
    }
    let wanted = |name| sections.is_empty() || sections.iter().any(|section| section == name);
    let page = Page { writes: !flags.is_empty() };
    let figures = |values| Figures { cases: &cases, values };

    let machine = shell::machine();
    println!("{machine}");
    page.machine(&machine);
    if wanted("instructions") {
        let counts = figures(instructions::per_item("report", cases.len(), "release"));
        counts.print("instructions");
        let plain = figures(instructions::per_item("report", cases.len(), "plain"));
        plain.print("instructions with the default profile");
        page.chart(&chart::draw(&counts));
        summary::instructions(&page, &counts, &plain);
    }
    if wanted("memory") {
        let bytes = figures(cases.iter().map(|case| case.run(1).bytes as f64).collect());
        let allocations = figures(allocations::per_case(&cases));
        println!("{}\n{}", bytes.counted("bytes"), allocations.counted("allocations"));
        summary::memory(&page, &bytes, &allocations);
    }
    if wanted("times") {
        let times = figures(times::per_item(&cases));
        times.print("nanoseconds");
        summary::times(&page, &times);
    }
    if wanted("compile-time") {
        let rows = compile_time::measure();
        println!("{}", compile_time::table(&rows));
        summary::compile_time(&page, &rows);
    }
    ExitCode::SUCCESS
}
