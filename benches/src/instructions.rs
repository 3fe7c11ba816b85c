//! Instructions per item, by callgrind.

use std::fs;
use std::hint::black_box;
use std::process::Command;

use crate::shell::{benches, cargo, output, scratch};

/// The argument with which a program runs itself under callgrind.
pub const UNDER_CALLGRIND: &str = "--under-callgrind";

const ITEMS: u64 = 20_000;

/// callgrind writes out its count whenever this is called.
#[inline(never)]
fn end_of_run() {
    black_box(());
}

/// Runs each case at two sizes, so that the difference is free of set-up.
///
/// A short run goes first, since set-up costs more on a heap that has yet to grow.
pub fn run_all<Case>(cases: &[Case], run: impl Fn(&Case, u64)) {
    end_of_run();
    for case in cases {
        for items in [ITEMS / 10, ITEMS, 2 * ITEMS] {
            run(case, items);
            end_of_run();
        }
    }
}

/// The counts of a program that calls [`run_all`] with this many cases, if given [`UNDER_CALLGRIND`].
pub fn per_item(program: &str, cases: usize, profile: &str) -> Vec<f64> {
    output(&mut cargo(benches(), &["build", "--bin", program, "--profile", profile]));
    let dump = scratch().join("callgrind.out");
    output(
        Command::new("valgrind")
            .args(["--tool=callgrind", "--combine-dumps=yes", "--dump-before=*end_of_run*"])
            .arg(format!("--callgrind-out-file={}", dump.display()))
            .arg(benches().join("target").join(profile).join(program))
            .arg(UNDER_CALLGRIND),
    );
    let dump = fs::read_to_string(dump).expect("callgrind writes its counts");
    let totals = dump.lines().filter_map(|line| line.strip_prefix("totals: ")?.parse().ok());
    let totals: Vec<f64> = totals.collect();
    let [_start_up, runs @ .., _exit] = &totals[..] else { panic!("callgrind counted nothing") };
    assert_eq!(runs.len(), 3 * cases, "one count for each run");
    runs.chunks(3).map(|counts| (counts[2] - counts[1]) / ITEMS as f64).collect()
}
