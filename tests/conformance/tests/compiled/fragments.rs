//! A `macro_rules!` fragment means in a body what it means in an `async` block, wherever it stands.

use gml_reference::fragments::generate;
use gml_reference::{Tally, seeds};

use crate::scratch;

#[test]
fn fragments_keep_their_meaning() {
    let samples: Vec<_> = seeds(80).map(generate).collect();
    let expression = |sample: &gml_reference::fragments::Sample| {
        let (plain, body) = (sample.statements("outputs.push"), sample.statements("yield"));
        let plain =
            format!("at_once(async {{ let mut outputs = Vec::<i64>::new(); {plain} outputs }})");
        let body = format!("gml! {{ yields i64; {body} }}.iter().collect::<Vec<_>>()");
        let both = format!("format!(\"{{:?}}/{{:?}}\", {plain}, {body})");
        format!(
            "macro_rules! both {{ ({}) => {{ {both} }} }} both!({})",
            sample.matcher(),
            sample.arguments
        )
    };
    let expressions: Vec<_> = samples.iter().map(expression).collect();
    let mut tally = Tally::default();
    for (expression, values) in
        expressions.iter().zip(scratch::evaluate("fragments", "fragments", &expressions))
    {
        let (plain, body) = values.split_once('/').expect("two values");
        assert_eq!(body, plain, "{expression}");
        plain.split(',').for_each(|_| tally.count("outputs"));
    }
    tally.require(300, ["outputs"]);
}
