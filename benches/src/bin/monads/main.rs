//! Prints the CPU time and peak memory of the monads' readers, beside those of a plain search.
//!
//! `cargo run --profile plain --bin monads`, on Linux. An argument picks the rows that contain it.

mod searches;

use std::process::Command;
use std::{env, fs};

use searches::SEARCHES;

const RUNS: usize = 5;

struct Cost {
    answer: u64,
    seconds: f64,
    megabytes: f64,
}

fn main() {
    let arguments: Vec<_> = env::args().skip(1).collect();
    match arguments.iter().map(String::as_str).collect::<Vec<_>>()[..] {
        ["--run", row, side] => run(row.parse().expect("a row's number"), side),
        [filter] => print_table(filter),
        _ => print_table(""),
    }
}

fn print_table(filter: &str) {
    println!("| A million states | Plain search | gml | Time | Memory |\n|---|---|---|---|---|");
    for (row, search) in SEARCHES.iter().enumerate() {
        if !search.name.contains(filter) {
            continue;
        }
        // The two sides take turns, so that a busy spell slows both.
        let (plain, gml) = (0..RUNS).map(|_| (measure(row, "plain"), measure(row, "gml"))).unzip();
        let (plain, gml) = (fastest(plain), fastest(gml));
        assert_eq!(plain.answer, gml.answer, "{}", search.name);
        let show = |cost: &Cost| format!("{:.0} ms, {:.0} MB", cost.seconds * 1e3, cost.megabytes);
        let (time, memory) = (gml.seconds / plain.seconds, gml.megabytes / plain.megabytes);
        let (name, plain, gml) = (search.name, show(&plain), show(&gml));
        println!("| {name} | {plain} | {gml} | {time:.1}× | {memory:.1}× |");
    }
}

fn fastest(costs: Vec<Cost>) -> Cost {
    costs.into_iter().min_by(|a, b| a.seconds.total_cmp(&b.seconds)).expect("there is a run")
}

/// A process's peak memory never falls, so each run has a process of its own.
fn measure(row: usize, side: &str) -> Cost {
    let mut command = Command::new(env::current_exe().expect("this program has a path"));
    let output = command.args(["--run", &row.to_string(), side]).output().expect("it starts");
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    let printed = String::from_utf8_lossy(&output.stdout);
    let [answer, nanoseconds, kibibytes] = [0, 1, 2].map(|position| number(&printed, position));
    Cost { answer, seconds: nanoseconds as f64 / 1e9, megabytes: kibibytes as f64 * 1024.0 / 1e6 }
}

fn run(row: usize, side: &str) {
    let answer = if side == "plain" { (SEARCHES[row].plain)() } else { (SEARCHES[row].gml)() };
    // The kernel brings the CPU time up to date when the thread gives way.
    std::thread::yield_now();
    let read = |path| fs::read_to_string(path).expect("this benchmark needs Linux's /proc");
    let status = read("/proc/self/status");
    let (_, peak) = status.split_once("VmHWM:").expect("the status has the peak resident size");
    println!("{answer} {} {}", number(&read("/proc/self/schedstat"), 0), number(peak, 0));
}

fn number(text: &str, position: usize) -> u64 {
    let word = text.split_whitespace().nth(position);
    word.and_then(|word| word.parse().ok()).unwrap_or_else(|| panic!("no number in {text:?}"))
}
