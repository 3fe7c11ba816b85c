//! Wall times, by divan. It takes divan's arguments, such as a filter.

use gml_benches::{Case, cases};

fn main() {
    divan::main();
}

#[divan::bench(args = cases(), sample_count = 200, sample_size = 1)]
fn time(case: &Case) -> u64 {
    case.run(Case::TIMED_ITEMS).checksum
}
