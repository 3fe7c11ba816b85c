//! Nanoseconds per item, in CPU time.

use std::time::Duration;

use gml_benches::Case;
use rustix::time::{ClockId, clock_gettime};

/// Enough to dwarf a reading of the clock, which is a system call.
const ITEMS: u64 = 50_000;
const ROUNDS: usize = 200;

/// The best of many short runs, since other load on the machine only ever adds time. The cases take turns,
/// so that a busy spell hits them all.
pub fn per_item(cases: &[Case]) -> Vec<f64> {
    let mut best = vec![Duration::MAX; cases.len()];
    for _ in 0..ROUNDS {
        for (case, best) in cases.iter().zip(&mut best) {
            let start = cpu_time();
            case.run(ITEMS);
            *best = (cpu_time() - start).min(*best);
        }
    }
    best.iter().map(|time| time.as_secs_f64() * 1e9 / ITEMS as f64).collect()
}

fn cpu_time() -> Duration {
    clock_gettime(ClockId::ThreadCPUTime).try_into().expect("CPU time is not negative")
}
