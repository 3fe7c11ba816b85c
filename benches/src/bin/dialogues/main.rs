//! Prints the instructions of a question and its answer, with gml and with each of its peers.
//!
//! `cargo run --release --bin dialogues`, with valgrind. An argument names another profile, such as `plain`.

#![allow(
    clippy::extra_unused_type_parameters,
    reason = "`Site` gives each case its own copy of a body"
)]

mod decoder;
mod hosts;
mod round_trip;

use std::env;
use std::hint::black_box;

use gml_benches::{instructions, shell};

const PEERS: [&str; 5] =
    ["gml", "genawaiter `stack`", "genawaiter `rc`", "simple_coro", "written out"];

/// Makes this many round trips, and gives a checksum.
type Run = fn(u64) -> u64;

/// A name, and a run for each of [`PEERS`] that can do the job.
type Row = (&'static str, [Option<Run>; PEERS.len()]);

fn main() {
    let rows = [round_trip::ROWS, decoder::ROWS].concat();
    let runs: Vec<Run> = rows.iter().flat_map(|(_, runs)| runs.iter().flatten().copied()).collect();
    let argument = env::args().nth(1);
    if argument.as_deref() == Some(instructions::UNDER_CALLGRIND) {
        return instructions::run_all(&runs, |run, trips| _ = black_box(run(black_box(trips))));
    }
    for (name, runs) in &rows {
        let checksums: Vec<_> = runs.iter().flatten().map(|run| run(1000)).collect();
        assert!(checksums.iter().all(|sum| *sum == checksums[0]), "{name}: {checksums:?}");
    }

    let profile = argument.as_deref().unwrap_or("release");
    let mut counts = instructions::per_item("dialogues", runs.len(), profile).into_iter();
    println!("{}\n| | {} | gml ÷ best crate |", shell::machine(), PEERS.join(" | "));
    println!("|---|{}", "--:|".repeat(PEERS.len() + 1));
    for (name, runs) in rows {
        let row = runs.map(|run| run.and_then(|_| counts.next()));
        let [Some(gml), crates @ .., _written_out] = row else { panic!("gml has no {name}") };
        let best = crates.into_iter().flatten().fold(f64::INFINITY, f64::min);
        let cells = row.map(|count| count.map_or(String::new(), |count| format!("{count:.1}")));
        println!("| {name} | {} | {:.2} |", cells.join(" | "), gml / best);
    }
}
