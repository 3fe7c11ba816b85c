//! Small programs whose verdict and trace follow from the paper at sight. They anchor the reference,
//! which the generated programs only compare with itself and with the macro.

use std::rc::Rc;

use gml_reference::paper::big_step::{SilentLap, evaluate};
use gml_reference::paper::denotation::denote;
use gml_reference::paper::typing::judge;
use gml_reference::paper::{
    Arm, Body, Datum, Ending, Exception, Lambda, Name, Observation, Operation, Route, Spelling,
    Step, Tag, Term, Type, Value, every_path_is_guarded,
};

fn body(raises: &[(Name, Tag)], term: Term) -> Body {
    let raises = raises.iter().map(|&(name, tag)| Exception { name, payload: Type::Unit, tag });
    Body { raises: raises.collect(), result: Type::Unit, term }
}

fn ret() -> Term {
    Term::Ret(Value::Unit)
}

fn raise(name: Name) -> Term {
    Term::Raise(name, Value::Unit)
}

fn put(output: u64, rest: Term) -> Term {
    Term::guard(Operation::Put, Value::numeral(output), Arm::new("_", rest), Spelling::Ampersand)
}

fn then(first: Term, rest: Term) -> Term {
    Term::Do { first: first.into(), bound: Type::Unit, rest: Arm::new("_", rest) }
}

fn handle(name: Name, body: Term, handler: Term) -> Term {
    Term::Handle { payload: Type::Unit, body: body.into(), handler: Arm::new(name, handler) }
}

fn handleit(name: Name, lap: Term) -> Term {
    Term::HandleIt { payload: Type::Unit, start: Value::Unit, lap: Arm::new(name, lap) }
}

fn apply(body: Body, target: Name, claim: Tag) -> Term {
    let function = Value::Lambda(Rc::new(Lambda { parameter: "x", argument: Type::Unit, body }));
    Term::Apply { function, argument: Value::Unit, routes: vec![Route { target, claim }] }
}

/// The paper's verdict and the search's.
fn verdicts(program: &Body) -> (bool, bool) {
    (judge(program).unwrap().last().unwrap().is_guarded, every_path_is_guarded(program))
}

#[track_caller]
fn assert_means(program: &Body, outputs: &[u64], ending: Option<Ending>) {
    let expected =
        Observation { steps: outputs.iter().copied().map(Step::Output).collect(), ending };
    assert_eq!(evaluate(program, &[], 5).unwrap().observation, expected);
    assert_eq!(denote(program, &[], 5), expected);
}

#[test]
fn a_guarded_loop_has_an_endless_trace() {
    let program = body(&[], handleit("e", put(1, put(2, raise("e")))));
    assert_eq!(verdicts(&program), (true, true));
    assert_means(&program, &[1, 2, 1, 2, 1], None);
}

#[test]
fn a_guard_outside_a_loop_does_not_count_for_it() {
    let program = body(&[], put(1, handleit("e", raise("e"))));
    assert_eq!(verdicts(&program), (false, false));
    assert_eq!(evaluate(&program, &[], 5).err(), Some(SilentLap));
}

#[test]
fn only_the_search_sees_a_guard_that_comes_before_but_not_above() {
    let bound = then(put(1, ret()), raise("e"));
    let handled = handle("k", put(1, raise("k")), raise("e"));
    for lap in [bound, handled] {
        assert_eq!(verdicts(&body(&[], handleit("e", lap))), (false, true));
    }
}

#[test]
fn only_the_paper_checks_a_raise_in_dead_code() {
    let program = body(&[("k", Tag::Unguarded)], handleit("e", then(raise("k"), raise("e"))));
    assert_eq!(verdicts(&program), (false, true));
    assert_means(&program, &[], Some(Ending::Raise(0, Datum::Unit)));
}

#[test]
fn a_loop_in_dead_code_still_needs_a_guard() {
    let program = body(&[("k", Tag::Unguarded)], then(raise("k"), handleit("e", raise("e"))));
    assert_eq!(verdicts(&program), (false, false));
}

#[test]
fn a_raise_goes_to_the_innermost_exception_of_its_name() {
    let program = body(&[], handleit("e", handle("e", raise("e"), put(7, ret()))));
    assert_eq!(verdicts(&program), (true, true));
    assert_means(&program, &[7], Some(Ending::Ret(Datum::Unit)));
}

#[test]
fn a_guarded_exception_of_the_body_needs_a_guard() {
    let raises = [("k", Tag::Unguarded), ("e", Tag::Guarded)];
    assert_eq!(verdicts(&body(&raises, raise("e"))), (false, false));
    let program = body(&raises, put(3, raise("e")));
    assert_eq!(verdicts(&program), (true, true));
    assert_means(&program, &[3], Some(Ending::Raise(1, Datum::Unit)));
}

#[test]
fn a_function_guards_a_loop_only_by_a_guarded_exception() {
    let function = |tag| body(&[("k", tag)], put(4, raise("k")));
    let program = |tag, claim| body(&[], handleit("e", apply(function(tag), "e", claim)));
    assert_eq!(verdicts(&program(Tag::Guarded, Tag::Guarded)), (true, true));
    assert_means(&program(Tag::Guarded, Tag::Guarded), &[4; 5], None);
    assert_eq!(verdicts(&program(Tag::Guarded, Tag::Unguarded)), (false, false));
    assert!(judge(&program(Tag::Unguarded, Tag::Guarded)).is_err());
}

#[test]
fn ill_typed_programs_have_no_judgement() {
    let unit_case = Term::Case {
        scrutinee: Value::Unit,
        left: Arm::new("x", ret()),
        right: Arm::new("y", ret()),
    };
    let terms = [
        Term::Ret(Value::Zero),
        Term::Ret(Value::Variable("x")),
        Term::Init(Value::Unit),
        unit_case,
        raise("e"),
        handle("e", ret(), raise("e")),
        handle("e", Term::Raise("e", Value::Zero), ret()),
        handle("e", apply(body(&[("k", Tag::Unguarded)], raise("e")), "e", Tag::Unguarded), ret()),
    ];
    for term in terms {
        let program = body(&[], term);
        assert!(judge(&program).is_err(), "{program:?}");
    }
}

#[test]
fn a_question_guards_a_loop_and_its_answer_is_bound() {
    let echo = Term::guard(
        Operation::Put,
        Value::Variable("x"),
        Arm::new("_", raise("e")),
        Spelling::Yield,
    );
    let lap =
        Term::guard(Operation::Ask, Value::numeral(7), Arm::new("x", echo), Spelling::LetGuard);
    let program = body(&[], handleit("e", lap));
    assert!(every_path_is_guarded(&program) && judge(&program).unwrap()[0].is_guarded);

    let steps = vec![Step::Question(7), Step::Output(3), Step::Question(7), Step::Output(1)];
    let expected = Observation { steps, ending: None };
    assert_eq!(evaluate(&program, &[3, 1], 4).unwrap().observation, expected);
    assert_eq!(denote(&program, &[3, 1], 4), expected);
}
