//! The paper's programs. Both back ends run the same text and must give the same trace.

use gml_reference::paper::big_step::evaluate;
use gml_reference::paper::denotation::denote;
use gml_reference::paper::{
    Body, Datum, Ending, Feature, Observation, Operation, Step, Tag, accepted_dialogues,
    accepted_programs, answers, features, source, typing,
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

#[test]
fn a_dialogue_agrees_with_the_reference_under_every_host() {
    scratch::assert_all("dialogue", &dialogue_cases("asks u64 => u64;"));
}

#[test]
fn the_dialogues_monad_agrees_with_the_reference() {
    scratch::assert_all("dialogues_monad", &dialogue_cases("monad Dialogues<u64, u64, u64>;"));
}

fn cases(header: &str) -> Vec<Case> {
    let (mut forms, mut classes) = (Tally::default(), Tally::default());
    let mut cases = Vec::new();
    for (_, (seed, program)) in seeds(300).zip(accepted_programs().filter(is_affordable)) {
        let observation = observe(&program, &[], seed);
        features(&program).into_iter().for_each(|feature| forms.count(feature));
        classes.count(if is_strict(&program) { "strict" } else { "default" });
        classes.count(class(&program, &observation));

        let expression = format!("{}.trace({PREFIX})", call(&program, header));
        cases.push(Case { seed, expression, expected: trace(&observation) });
    }
    forms.require(5, Feature::all());
    classes.require(25, ["strict", "default", "result", "guarded", "unguarded", "endless"]);
    cases
}

/// Programs that do ask, each with its list of answers.
fn dialogue_cases(header: &str) -> Vec<Case> {
    let (mut forms, mut classes) = (Tally::default(), Tally::default());
    let observed = accepted_dialogues()
        .filter(is_affordable)
        .map(|(seed, program)| (observe(&program, &answers(seed, PREFIX), seed), seed, program));
    let is_question = |step: &Step| matches!(step, Step::Question(_));
    let asking = observed.filter(|(observation, ..)| observation.steps.iter().any(is_question));
    let mut cases = Vec::new();
    for (_, (observation, seed, program)) in seeds(32).zip(asking) {
        features(&program).into_iter().for_each(|feature| forms.count(feature));
        classes.count(class(&program, &observation));

        let (call, answers) = (call(&program, header), answers(seed, PREFIX));
        let expression = format!("converse(|| {call}, &{answers:?})");
        let expected = format!("({:?}, {})", observation.steps, outcome(&observation));
        cases.push(Case { seed, expression, expected });
    }
    use Feature::{ApplyLambda, Gcase, GuardedRoute, Handle, NestedLoop};
    forms.require(2, [Gcase(Operation::Ask), ApplyLambda, GuardedRoute, Handle, NestedLoop]);
    classes.require(2, ["result", "guarded", "unguarded", "endless"]);
    cases
}

/// What both of the reference's semantics say.
fn observe(program: &Body, answers: &[u64], seed: u64) -> Observation {
    let observation = denote(program, answers, PREFIX);
    assert_eq!(evaluate(program, answers, PREFIX).unwrap().observation, observation, "seed {seed}");
    observation
}

fn is_strict(program: &Body) -> bool {
    typing::judge(program).unwrap().iter().all(|body| body.is_guarded)
}

/// The program as a call of `gml!`, in the strictest mode that takes it.
fn call(program: &Body, header: &str) -> String {
    let mode = if is_strict(program) { "#![strict]" } else { "" };
    format!("gml! {{ {} }}", source(program, &format!("{mode} {header}")))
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
fn trace(observation: &Observation) -> String {
    let output = |step: &Step| match *step {
        Step::Output(output) => output,
        Step::Question(_) => panic!("only a dialogue asks"),
    };
    let outputs: Vec<_> = observation.steps.iter().map(output).collect();
    format!("Trace {{ outputs: {outputs:?}, outcome: {} }}", outcome(observation))
}

fn outcome(observation: &Observation) -> String {
    match &observation.ending {
        None => "None".to_owned(),
        Some(Ending::Ret(result)) => format!("Some(Ret({}))", value(result)),
        Some(Ending::Raise(position, payload)) => {
            let here = format!("Here({})", value(payload));
            let raised = (0..*position).fold(here, |inner, _| format!("Next({inner})"));
            format!("Some(Raise({raised}))")
        }
    }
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
