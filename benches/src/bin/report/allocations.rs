//! Calls to the allocator over the whole life of a stream.

use gml_benches::Case;

pub fn per_case(cases: &[Case]) -> Vec<f64> {
    let count = |case: &Case| {
        let counted = allocation_counter::measure(|| {
            case.run(10_000);
        });
        counted.count_total as f64
    };
    cases.iter().map(count).collect()
}
