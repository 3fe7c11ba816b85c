//! Which parts of the language a program uses, so that tests can show that none is left out.

use std::collections::BTreeSet;

use super::{Body, Name, Operation, Spelling, Tag, Term, Value, typing};

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Feature {
    Ret,
    Do,
    CaseOnSum,
    CaseOnProduct,
    Init,
    Gcase(Operation),
    Spelled(Spelling),
    Raise,
    RaisePastInnerException,
    Handle,
    HandleIt,
    NestedLoop,
    ShadowedException,
    OpenGuardedException,
    OpenUnguardedException,
    ApplyLambda,
    ApplyVariable,
    GuardedRoute,
    UnguardedRoute,
    FunctionAsArgument,
    FunctionAsResult,
    FunctionAsPayload,
}

impl Feature {
    /// Those of a program that is no dialogue.
    pub fn all() -> impl Iterator<Item = Feature> {
        use Feature::*;
        let spellings = [
            Spelling::Ampersand,
            Spelling::Yield,
            Spelling::BindGuard,
            Spelling::LetGuard,
            Spelling::Run,
            Spelling::Call,
        ];
        let forms = [Ret, Do, CaseOnSum, CaseOnProduct, Init, Raise, Handle, HandleIt];
        let scopes = [RaisePastInnerException, NestedLoop, ShadowedException];
        let contexts = [OpenGuardedException, OpenUnguardedException, GuardedRoute, UnguardedRoute];
        let functions =
            [ApplyLambda, ApplyVariable, FunctionAsArgument, FunctionAsResult, FunctionAsPayload];
        let plain = [&forms[..], &scopes, &contexts, &functions].concat();
        plain.into_iter().chain(Operation::ALL_BUT_ASK.map(Gcase)).chain(spellings.map(Spelled))
    }
}

/// The features of a well-typed program and its lambdas.
pub fn features(program: &Body) -> BTreeSet<Feature> {
    let mut found = BTreeSet::new();
    found.extend(program.raises.iter().map(|exception| match exception.tag {
        Tag::Guarded => Feature::OpenGuardedException,
        Tag::Unguarded => Feature::OpenUnguardedException,
    }));
    for typing::Judgement { body, .. } in typing::judge(program).expect("a well-typed program") {
        if body.result.holds_function() {
            found.insert(Feature::FunctionAsResult);
        }
        let exceptions = body.raises.iter().map(|exception| exception.name).collect();
        Survey { found: &mut found, exceptions, loops: 0 }.term(&body.term);
    }
    found
}

struct Survey<'a> {
    found: &'a mut BTreeSet<Feature>,
    exceptions: Vec<Name>,
    loops: usize,
}

impl Survey<'_> {
    fn term(&mut self, term: &Term) {
        let feature = match term {
            Term::Ret(_) => Feature::Ret,
            Term::Init(_) => Feature::Init,
            Term::Do { first, rest, .. } => {
                self.term(first);
                self.term(&rest.term);
                Feature::Do
            }
            Term::Case { left, right, .. } => {
                self.term(&left.term);
                self.term(&right.term);
                Feature::CaseOnSum
            }
            Term::Split { rest, .. } => {
                self.term(rest);
                Feature::CaseOnProduct
            }
            Term::Gcase { operation, left, right, spelling: Spelling::Gcase, .. } => {
                self.term(&left.term);
                self.term(&right.term);
                Feature::Gcase(*operation)
            }
            // What a shorthand stands for is not printed, so it does not count.
            Term::Gcase { spelling: spelling @ (Spelling::Run | Spelling::Call), .. } => {
                Feature::Spelled(*spelling)
            }
            Term::Gcase { right, spelling, .. } => {
                self.term(&right.term);
                Feature::Spelled(*spelling)
            }
            Term::Raise(name, _) => {
                self.note(self.exceptions.last() != Some(name), Feature::RaisePastInnerException);
                Feature::Raise
            }
            Term::Handle { payload, body, handler } => {
                self.note(payload.holds_function(), Feature::FunctionAsPayload);
                self.declaring(handler.name, body);
                self.term(&handler.term);
                Feature::Handle
            }
            Term::HandleIt { payload, lap, .. } => {
                self.note(payload.holds_function(), Feature::FunctionAsPayload);
                self.note(self.loops > 0, Feature::NestedLoop);
                self.loops += 1;
                self.declaring(lap.name, &lap.term);
                self.loops -= 1;
                Feature::HandleIt
            }
            Term::Apply { function, argument, routes } => {
                self.note(matches!(argument, Value::Lambda(_)), Feature::FunctionAsArgument);
                self.found.extend(routes.iter().map(|route| match route.claim {
                    Tag::Guarded => Feature::GuardedRoute,
                    Tag::Unguarded => Feature::UnguardedRoute,
                }));
                match function {
                    Value::Lambda(_) => Feature::ApplyLambda,
                    _ => Feature::ApplyVariable,
                }
            }
        };
        self.found.insert(feature);
    }

    fn declaring(&mut self, exception: Name, term: &Term) {
        self.note(self.exceptions.contains(&exception), Feature::ShadowedException);
        self.exceptions.push(exception);
        self.term(term);
        self.exceptions.pop();
    }

    fn note(&mut self, is_present: bool, feature: Feature) {
        self.found.extend(is_present.then_some(feature));
    }
}
