//! Measures everything in `docs/performance.md` and prints its tables.
//!
//! Name sections to measure only those. With `--write`, it also updates the page and its chart.

mod allocations;
mod chart;
mod compile_time;
mod figures;
mod instructions;
mod page;
mod shell;
mod times;

use std::env;
use std::process::ExitCode;

use gml_benches::cases;

use figures::Figures;
use page::Page;

const SECTIONS: [&str; 4] = ["instructions", "memory", "times", "compile-time"];

fn main() -> ExitCode {
    let (flags, sections): (Vec<_>, Vec<_>) =
        env::args().skip(1).partition(|argument| argument.starts_with("--"));
    let cases = cases();
    if flags == [instructions::UNDER_CALLGRIND] {
        instructions::run_all(&cases);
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

    page.table("machine", &shell::machine());
    if wanted("instructions") {
        let counts = figures(instructions::per_item(&cases, "release"));
        for holder in ["inlined", "boxed", "iterator"] {
            page.table(&format!("instructions, {holder}"), &counts.compared(holder));
        }
        page.chart(&chart::draw(&counts));
        let counts = figures(instructions::per_item(&cases, "plain"));
        for holder in ["inlined", "iterator"] {
            page.table(&format!("default profile, {holder}"), &counts.compared(holder));
        }
    }
    if wanted("memory") {
        let bytes = figures(cases.iter().map(|case| case.run(0).bytes as f64).collect());
        page.table("bytes", &bytes.counted("bytes"));
        page.table("allocations", &allocations::table(&cases));
    }
    if wanted("times") {
        let times = figures(times::per_item(&cases));
        for holder in ["inlined", "boxed", "iterator"] {
            page.table(&format!("nanoseconds, {holder}"), &times.compared(holder));
        }
    }
    if wanted("compile-time") {
        page.table("compile time", &compile_time::table());
    }
    ExitCode::SUCCESS
}
