//! Calls to the allocator over the whole life of a stream.

use gml_benches::Case;

use crate::figures::Figures;

pub fn table(cases: &[Case]) -> String {
    let count = |case: &Case| {
        let counted = allocation_counter::measure(|| {
            case.run(10_000);
        });
        counted.count_total as f64
    };
    Figures { cases, values: cases.iter().map(count).collect() }.counted("allocations")
}
