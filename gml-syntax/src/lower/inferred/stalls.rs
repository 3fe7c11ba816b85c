//! Why a path has no guard, as a message is to say it.

use super::Inference;
use super::futures::Kind;
use super::outcomes::{Cases, Layer, Outcome};
use super::progress::Progress;
use crate::flow::{Cause, Certainty, Flow, Flows, Site, SiteKind, Stall};
use crate::tokens::Token;

/// With no branch to point at, it points at the call.
pub fn stall<'t>(
    call: &'t Token,
    cause: Cause,
    certainty: Certainty,
    site: Option<Site<'t>>,
) -> Stall<'t> {
    let site = site.unwrap_or(Site::at(SiteKind::Call, call));
    Stall { call, cause, certainty, is_failed_or_empty: false, site }
}

impl<'t> Inference<'t> {
    /// The branch at `site` is taken in these cases of a call.
    pub(super) fn stall_in(
        &self,
        of: Outcome,
        cases: Cases,
        site: Option<Site<'t>>,
        out: &mut Flows<'t>,
    ) {
        let cases = cases.in_doubt();
        let is_success = cases == Cases::FULL && self.attempts[of.attempt].limit == Progress::SURE;
        if cases != Cases::NONE && !is_success {
            let certainty =
                if cases.has(Cases::FULL) { Certainty::Possible } else { Certainty::Certain };
            let stall = self.stall(of, self.cause(of, cases), certainty, site);
            let is_failed_or_empty = cases == Cases::FAILED | Cases::EMPTY;
            out.push(Flow::Stall(Stall { is_failed_or_empty, ..stall }));
        }
    }

    /// Nothing on the path tests this outcome.
    pub(super) fn unchecked(&self, of: Outcome) -> Flow<'t> {
        Flow::Stall(self.stall(of, self.cause(of, of.layer.cases()), Certainty::Unchecked, None))
    }

    /// This result is thrown away, so what matters is that it may be a failure.
    pub(super) fn discarded(&self, of: Outcome) -> Flow<'t> {
        let cases =
            if self.callee(of).kind == Kind::Latch { Cases::FAILED } else { Layer::Result.cases() };
        Flow::Stall(self.stall(of, self.cause(of, cases), Certainty::Unchecked, None))
    }

    /// After an inner loop that takes from a buffer, a read before it whose length nothing tests is still the likeliest cause.
    pub(super) fn recall_unchecked_reads(&mut self, inner_attempt: usize, out: &mut Flows<'t>) {
        if self.attempts[inner_attempt..].iter().all(|inner| inner.callee.kind != Kind::Take) {
            return;
        }
        let first = self.loops.last().map_or(inner_attempt, |record| record.first_attempt);
        for attempt in first..inner_attempt {
            let (slot, callee) = (self.attempts[attempt].slot, &self.attempts[attempt].callee);
            if (callee.kind == Kind::Read || callee.ends_inside())
                && self.state.knowledge.cases(slot) == Layer::Payload.cases()
            {
                self.reached(Outcome::new(attempt, slot, Layer::Payload, 0), out);
            }
        }
    }

    fn stall(
        &self,
        of: Outcome,
        cause: Cause,
        certainty: Certainty,
        site: Option<Site<'t>>,
    ) -> Stall<'t> {
        let certainty = if matches!(cause, Cause::Lock | Cause::Permit | Cause::NeverWaits) {
            Certainty::Irrelevant
        } else {
            certainty
        };
        let site =
            site.filter(|_| certainty != Certainty::Irrelevant || self.callee(of).has_timeout);
        stall(self.callee(of).name, cause, certainty, site)
    }

    /// What has gone wrong in the worst of these cases.
    fn cause(&self, of: Outcome, cases: Cases) -> Cause {
        let (attempt, has_failed) = (&self.attempts[of.attempt], cases.has(Cases::FAILED));
        let callee = &attempt.callee;
        match callee.kind {
            Kind::Lock | Kind::LockOrOther => Cause::Lock,
            Kind::Permit => Cause::Permit,
            Kind::NoWait => Cause::NeverWaits,
            Kind::Take => Cause::TookNothing,
            Kind::Latch | Kind::Readiness
                if cases.has(Cases::FULL) && attempt.limit != Progress::SURE =>
            {
                Cause::StaysReady
            }
            _ if attempt.gives_bool => Cause::Declined,
            Kind::Read | Kind::TryRead if !has_failed || cases.has(Cases::EMPTY) => {
                Cause::ZeroBytes
            }
            Kind::Write if !has_failed => Cause::WroteNothing,
            // Where nothing is known, an `Err` is what a loop is refused for, unless its call only warns.
            Kind::Source
                if callee.ends_inside()
                    && cases.has(Cases::EMPTY)
                    && (callee.only_warns || !has_failed || !cases.has(Cases::FULL)) =>
            {
                Cause::StreamEndedInOk
            }
            Kind::Source => callee.end(attempt.gives_result && has_failed),
            Kind::Ticker if has_failed && !attempt.gives_result => Cause::StreamEnded,
            _ if has_failed => Cause::Failed,
            _ => Cause::FoundNothing,
        }
    }
}
