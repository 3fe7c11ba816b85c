//! The few figures that stand in the table of `docs/performance.md`.

use crate::compile_time::Row;
use crate::figures::Figures;
use crate::page::Page;

/// gml's figure and that of its best rival.
fn against_best(figures: &Figures<'_>, workload: &str, holder: &str) -> [f64; 2] {
    let both = [figures.get(workload, holder, "gml"), figures.best_rival(workload, holder)];
    both.map(|figure| figure.expect("the case exists"))
}

fn one_loop_against_async_stream(figures: &Figures<'_>) -> [f64; 2] {
    ["gml", "async-stream"]
        .map(|peer| figures.get("one loop", "inlined", peer).expect("the case exists"))
}

pub fn instructions(page: &Page, counts: &Figures<'_>, default_profile: &Figures<'_>) {
    for (workload, holder) in [
        ("`loop`", "boxed"),
        ("`while`", "boxed"),
        ("`for`", "boxed"),
        ("`loop`, input inlined", "inlined"),
        ("`for`, input inlined", "inlined"),
    ] {
        let figures = against_best(counts, workload, &format!("async fn, {holder}"));
        let measure = format!("instructions: `#[gml::guarded]` {workload}, future {holder}");
        page.row(&measure, "the bare function", figures, 1);
    }
    for (workload, holder, against) in [
        ("filter, no ticks", "inlined", "filter"),
        ("ready input, `continue`", "inlined", "ready input"),
        ("ready input, `continue`", "boxed", "ready input"),
        ("one loop, 1,000 erased levels down", "inlined", "one loop, erased"),
        ("one loop, 1,000 erased levels down", "boxed", "one loop, erased"),
    ] {
        let figures = [workload, against]
            .map(|workload| counts.get(workload, holder, "gml").expect("the case exists"));
        let measure = format!("instructions: {workload}, {holder}");
        page.row(&measure, &format!("gml's {against}"), figures, 1);
    }
    let figures = one_loop_against_async_stream(default_profile);
    page.row("instructions: one loop, inlined, default profile", "async-stream", figures, 1);
    let figures = against_best(default_profile, "nested loops", "iterator");
    page.row("instructions: nested loops, `.iter()`, default profile", "`from_fn`", figures, 1);
}

pub fn memory(page: &Page, bytes: &Figures<'_>, allocations: &Figures<'_>) {
    for (unit, figures) in [("bytes", bytes), ("allocations", allocations)] {
        let figures = one_loop_against_async_stream(figures);
        page.row(&format!("{unit}: one loop"), "async-stream", figures, 0);
    }
}

pub fn times(page: &Page, times: &Figures<'_>) {
    for workload in ["one loop", "filter", "ready input"] {
        let figures = against_best(times, workload, "boxed");
        page.row(&format!("nanoseconds: {workload}, boxed"), "the best crate", figures, 1);
    }
}

/// Wall times say more about a shared machine's other load, so they stay off the page.
pub fn compile_time(page: &Page, rows: &[Row]) {
    for (measure, seconds) in rows.iter().filter(|(measure, _)| measure.ends_with("CPU")) {
        page.row(&format!("seconds: {measure}"), "async-stream", *seconds, 2);
    }
}
