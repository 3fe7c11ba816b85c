//! Rules 1 to 3: which paths from an await are guarded.

use super::facts::{Cases, Fact, Layer, Outcome, Test};
use super::futures::kind_of;
use super::names::{ASSERTIONS, Kind, READ_WRITE_LOCK};
use super::patterns::Reading;
use super::setbacks::{cause, remark};
use crate::flow::{Cause, Certainty, Flow, Flows, Guard, Site};
use crate::lower::Lowering;
use crate::lower::calls::Call;
use crate::rust;
use crate::syntax::{Macro, Mode, Node};
use crate::tokens::{Token, trees, visit};

pub(super) const GUARD: Flow<'static> = Flow::Guard(Guard::Inferred);

impl<'t> Lowering<'_, 't> {
    /// `future.await`
    pub(in crate::lower) fn awaited(
        &mut self,
        future: &[Node<'t>],
        keyword: &'t Token,
        out: &mut Flows<'t>,
    ) -> Option<Fact<'t>> {
        let fact = self.result_of(future, keyword, out)?;
        if let Fact::Outcome(outcome) = &fact {
            self.arrive(outcome, out);
        }
        Some(fact)
    }

    /// The future of a `select!` arm. The arm's pattern then decides.
    pub(in crate::lower) fn awaited_by_select(
        &mut self,
        future: &[Node<'t>],
        pattern: &'t [Token],
        out: &mut Flows<'t>,
    ) -> Option<Fact<'t>> {
        // `else`, `default` and `complete` have no future.
        let first = pattern.first().filter(|_| !future.is_empty())?;
        // A source that has ended wins every race at once, so the lap's other awaits do not slow it.
        let is_lasting_source =
            |call: Call<'_, 't>| kind_of(&call) == Kind::Source && self.lasts(call.receiver);
        if self.infers() && Call::of(future).is_some_and(is_lasting_source) {
            out.push(Flow::DiscountWork);
        }
        self.result_of(future, first, out)
    }

    /// The result of an await, unless it does not matter. `here` stands for a future that has no name.
    fn result_of(
        &mut self,
        future: &[Node<'t>],
        here: &'t Token,
        out: &mut Flows<'t>,
    ) -> Option<Fact<'t>> {
        if !self.infers() {
            return None;
        }
        let (name, kind, has_timeout) = self.classify(future).unwrap_or((here, Kind::Other, false));
        // A future that was made before the loop is still awaited in it.
        let name = if self.is_in_lap(name) {
            name
        } else {
            Call::of(future).map_or(here, |call| call.name)
        };
        let layer = if has_timeout { Layer::Timeout } else { Layer::Result };
        let outcome = Outcome { calls: vec![name], kind, layer, depth: self.inference.depth };
        match kind {
            Kind::Timer => out.push(GUARD),
            Kind::Source if Call::of(future).is_some_and(|call| self.drains_watched(&call)) => {
                out.push(GUARD)
            }
            Kind::Lock | Kind::NoWait if !has_timeout => {
                let cause = if kind == Kind::Lock { Cause::Lock } else { Cause::NeverWaits };
                out.push(remark(name, cause, Certainty::Irrelevant, None));
                if READ_WRITE_LOCK.contains(&name.text()) {
                    return Some(Fact::Lock(Outcome { kind: Kind::Other, ..outcome }));
                }
            }
            _ => return Some(Fact::Outcome(outcome)),
        }
        None
    }

    /// The test of a `for await` for its next item.
    pub(in crate::lower) fn next_item(&self, keyword: &'t Token) -> Test<'t> {
        let outcome =
            Outcome { calls: vec![keyword], kind: Kind::Source, layer: Layer::Result, depth: 0 };
        if self.infers() { Test::of(&outcome, Cases::FULL, Cases::FAILED) } else { Test::default() }
    }

    /// Rule 3. The path has got as far as this layer of a result, which guards if nothing tests it.
    pub(super) fn arrive(&mut self, outcome: &Outcome<'t>, out: &mut Flows<'t>) {
        if self.is_tested_anywhere(outcome) {
            return;
        }
        if guards_if_untested(outcome) {
            out.push(guard_of(outcome));
        } else if outcome.kind != Kind::Take {
            let cause = cause(outcome, outcome.layer.cases());
            out.push(remark(outcome.call(), cause, Certainty::Unchecked, None));
        }
    }

    fn is_tested_anywhere(&self, outcome: &Outcome<'t>) -> bool {
        let tested = &self.inference.hindsight.tested;
        outcome.calls.iter().any(|call| tested.contains(&(call.position, outcome.layer)))
    }

    /// Notes that something tells success from failure at this layer.
    pub(super) fn mark_tested(&mut self, outcome: &Outcome<'t>, layer: Layer) {
        // A success stands unless every path goes on to ask whether it is empty.
        let is_aside = outcome.layer == Layer::Payload && self.inference.depth > outcome.depth;
        if !is_aside && !self.inference.only_reports {
            self.inference
                .so_far
                .tested
                .extend(outcome.calls.iter().map(|call| (call.position, layer)));
        }
    }

    pub(in crate::lower) fn without_testing<T>(&mut self, lower: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.inference.only_reports, true);
        let lowered = lower(self);
        self.inference.only_reports = outer;
        lowered
    }

    /// A path that jumps away before the first test of a result never tests it.
    pub(in crate::lower) fn settle_untested(&mut self, out: &mut Flows<'t>) {
        let so_far = &self.inference.so_far.tested;
        let is_pending = |outcome: &Outcome<'t>| {
            guards_if_untested(outcome)
                && self.is_tested_anywhere(outcome)
                && !so_far.contains(&(outcome.call().position, outcome.layer))
        };
        out.extend(self.outcomes_in_scope().any(is_pending).then_some(GUARD));
    }

    /// `let _ =` and its kin.
    pub(super) fn throw_away(&mut self, fact: Option<Fact<'t>>, out: &mut Flows<'t>) {
        if let Some(Fact::Outcome(outcome)) = fact
            && matches!(outcome.layer, Layer::Timeout | Layer::Result)
            && outcome.kind != Kind::Take
        {
            self.mark_tested(&outcome, outcome.layer);
            let cause = cause(&outcome, Layer::Result.cases());
            out.push(remark(outcome.call(), cause, Certainty::Unchecked, None));
        }
    }

    /// `?`, `unwrap` and `expect`: the path goes on only with what is inside a success.
    pub(in crate::lower) fn unwrapped(
        &mut self,
        fact: Fact<'t>,
        out: &mut Flows<'t>,
    ) -> Option<Fact<'t>> {
        let (Fact::Outcome(outcome) | Fact::Lock(outcome)) = fact else { return None };
        let Some(inner) = outcome.layer.success().1 else {
            // A read's length may be inside two `Result`s.
            let is_length = outcome.kind == Kind::Read && outcome.layer == Layer::Payload;
            out.extend((!is_length && outcome.layer == Layer::Payload).then_some(GUARD));
            return is_length.then_some(Fact::Outcome(outcome));
        };
        self.mark_tested(&outcome, outcome.layer);
        let inner = Outcome { depth: self.inference.depth, ..outcome.at(inner) };
        self.arrive(&inner, out);
        Some(Fact::Outcome(inner))
    }

    /// Reads a pattern that a value is matched against.
    pub(in crate::lower) fn test_pattern(
        &mut self,
        pattern: &'t [Token],
        fact: Option<Fact<'t>>,
    ) -> Test<'t> {
        let is_of_result =
            pattern.first().is_some_and(|first| first.is_word("Ok") || first.is_word("Err"));
        let outcome = match fact {
            Some(Fact::Outcome(outcome) | Fact::Length(outcome)) => outcome,
            Some(Fact::Lock(outcome)) if is_of_result => outcome,
            _ => return Test::default(),
        };
        let Some(pattern) = rust::pattern(trees(pattern)) else { return Test::default() };
        let mut reading = Reading::new(&outcome);
        let matched = reading.pattern(&pattern, outcome.layer);
        let Reading { tested, bindings, .. } = reading;
        for layer in tested {
            self.mark_tested(&outcome, layer);
        }
        Test {
            bindings,
            ..Test::of(&outcome, matched.may, outcome.layer.cases() - matched.settles)
        }
    }

    /// Rule 1. The path has found that a test holds, or that it does not.
    pub(in crate::lower) fn find(
        &mut self,
        test: &Test<'t>,
        holds: bool,
        site: Option<Site<'t>>,
        out: &mut Flows<'t>,
    ) {
        let Some(outcome) = &test.outcome else { return };
        let cases =
            (if holds { test.holds } else { test.fails }) - Cases::ELAPSED - Cases::CONSUMED;
        let never_guards = matches!(outcome.kind, Kind::Lock | Kind::NoWait);
        if cases == Cases::NONE || (cases == Cases::FULL && !never_guards) {
            return out.push(if cases == Cases::NONE { GUARD } else { guard_of(outcome) });
        }
        let certainty =
            if cases.has(Cases::FULL) { Certainty::Possible } else { Certainty::Certain };
        if certainty == Certainty::Possible {
            let reached =
                outcome.at(if cases.has(Cases::FAILED) { Layer::Result } else { Layer::Payload });
            if guards_if_untested(&reached) && !self.is_tested_anywhere(&reached) {
                return out.push(guard_of(outcome));
            }
        }
        let certainty = if never_guards { Certainty::Irrelevant } else { certainty };
        out.push(remark(outcome.call(), cause(outcome, cases), certainty, site));
    }

    /// `assert!(length > 0)` and its kin: an assertion that names both a read's length and zero.
    pub(in crate::lower) fn asserted(&self, call: &Macro<'t>, out: &mut Flows<'t>) {
        if !self.infers() || !ASSERTIONS.contains(&call.name.text()) {
            return;
        }
        let tokens = call.delimiters.inside();
        let is_length = |token: &Token| {
            token.is_name() && self.fact_of(token).is_some_and(|fact| fact.is_of_read())
        };
        let is_zero = |token: &Token| {
            token.is_word("is_empty") || token.literal().is_some_and(|text| text == "0")
        };
        out.extend((tokens.iter().any(is_length) && tokens.iter().any(is_zero)).then_some(GUARD));
    }

    /// An unknown macro may test the awaits and the results that it is given, so it is trusted to.
    pub(in crate::lower) fn handed_to_macro(
        &mut self,
        call: &Macro<'t>,
        awaits: bool,
        out: &mut Flows<'t>,
    ) {
        if self.mode != Mode::Inferred {
            return;
        }
        let mut has_result = false;
        visit(call.delimiters.inside(), &mut |_, rest| {
            has_result |= rest[0].is_name()
                && matches!(self.fact_of(&rest[0]),
                Some(Fact::Outcome(outcome)) if matches!(outcome.layer, Layer::Timeout | Layer::Result));
        });
        out.extend((awaits || has_result).then_some(GUARD));
    }
}

fn guard_of(outcome: &Outcome<'_>) -> Flow<'static> {
    if matches!(outcome.kind, Kind::Other | Kind::Question) {
        Flow::Guard(Guard::Work)
    } else {
        GUARD
    }
}

fn guards_if_untested(outcome: &Outcome<'_>) -> bool {
    match outcome.kind {
        Kind::Other => outcome.layer != Layer::Error,
        Kind::Source | Kind::Take => outcome.layer == Layer::Payload,
        _ => false,
    }
}
