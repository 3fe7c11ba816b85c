//! The paper's programs. Both back ends run the same text and must give the same trace.

use gml_reference::paper::big_step::evaluate;
use gml_reference::paper::denotation::denote;
use gml_reference::paper::{
    Body, Datum, Ending, Feature, Observation, Tag, accepted_programs, features, source, typing,
};
use gml_reference::{Tally, seeds};

use crate::scratch::{self, Case};

const PREFIX: usize = 40;

#[test]
fn the_coroutine_agrees_with_the_reference() {
    scratch::assert_all("coroutine", &cases(""));
}

#[test]
fn the_outputs_monad_agrees_with_the_reference() {
    scratch::assert_all("outputs", &cases("monad Outputs<u64>;"));
}

fn cases(header: &str) -> Vec<Case> {
    let (mut forms, mut classes) = (Tally::default(), Tally::default());
    let mut cases = Vec::new();
    for (_, (seed, program)) in seeds(300).zip(accepted_programs().filter(is_affordable)) {
        let observation = denote(&program, PREFIX);
        assert_eq!(evaluate(&program, PREFIX).unwrap().observation, observation, "seed {seed}");
        let is_strict = typing::judge(&program).unwrap().iter().all(|body| body.is_guarded);
        let mode = if is_strict { "#![strict]" } else { "" };

        features(&program).into_iter().for_each(|feature| forms.count(feature));
        classes.count(if is_strict { "strict" } else { "default" });
        classes.count(class(&program, &observation));

        let text = source(&program, &format!("{mode} {header}"));
        let expression = format!("gml! {{ {text} }}.trace({PREFIX})");
        cases.push(Case { seed, expression, expected: trace(&observation) });
    }
    forms.require(5, Feature::all());
    classes.require(25, ["strict", "default", "result", "guarded", "unguarded", "endless"]);
    cases
}

/// Compile time goes by length, so most long programs are left to the tests that compile nothing.
fn is_affordable((seed, program): &(u64, Body)) -> bool {
    source(program, "").len() < 750 || seed % 50 == 0
}

fn class(program: &Body, observation: &Observation) -> &'static str {
    match observation.ending {
        Some(Ending::Ret(_)) => "result",
        Some(Ending::Raise(position, _)) => match program.raises[position].tag {
            Tag::Guarded => "guarded",
            Tag::Unguarded => "unguarded",
        },
        None => "endless",
    }
}

/// How `Debug` prints the `gml::Trace` of an observation.
fn trace(Observation { outputs, ending }: &Observation) -> String {
    let outcome = match ending {
        None => "None".to_owned(),
        Some(Ending::Ret(result)) => format!("Some(Ret({}))", value(result)),
        Some(Ending::Raise(position, payload)) => {
            let here = format!("Here({})", value(payload));
            let raised = (0..*position).fold(here, |inner, _| format!("Next({inner})"));
            format!("Some(Raise({raised}))")
        }
    };
    format!("Trace {{ outputs: {outputs:?}, outcome: {outcome} }}")
}

fn value(datum: &Datum) -> String {
    match datum {
        Datum::Unit => "()".to_owned(),
        Datum::Nat(number) => number.to_string(),
        Datum::Inl(inner) => format!("Inl({})", value(inner)),
        Datum::Inr(inner) => format!("Inr({})", value(inner)),
        Datum::Pair(left, right) => format!("({}, {})", value(left), value(right)),
    }
}
