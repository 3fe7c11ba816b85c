//! Futures that stay ready once they have completed: a cancelled token, or a timer that is not reset.

use super::Inference;
use super::futures::{Callee, Kind};
use super::names;
use super::progress::{Progress, Question};
use super::races::SelectArm;
use super::stalls::stall;
use crate::flow::{Cause, Certainty, Flow, Flows, Site, SiteKind};

impl<'t> Inference<'t> {
    /// How sure it is that a timer or a latch waits on each lap, and not only on the first.
    pub(super) fn waits_again(
        &mut self,
        callee: &Callee<'t>,
        arm: Option<SelectArm<'t>>,
        out: &mut Flows<'t>,
    ) -> Progress {
        let is_made_anew = callee.renewed_by.is_empty()
            || !callee.renewed_by.iter().all(|place| self.outlives_lap(place));
        // A precondition is there to turn the arm off.
        if is_made_anew
            || arm.is_some_and(|arm| arm.has_precondition || (arm.skips_ended && !callee.is_fused))
        {
            return Progress::SURE;
        }
        let is_renewed = self.is_renewed(callee);
        if arm.is_some() {
            // It wins every race at once, so the lap's other awaits do not slow it.
            self.formulas.emit_unless(is_renewed, Flow::DoubtWork, out);
        }
        if callee.kind == Kind::Timer {
            let site = arm.and_then(|arm| Site::over(SiteKind::SelectArm, arm.pattern));
            let spent = stall(callee.name, Cause::TimerSpent, Certainty::Certain, site);
            self.formulas.emit_unless(is_renewed, Flow::Stall(spent), out);
        }
        self.formulas.max(is_renewed, Progress::PRESUMED)
    }

    /// A guard if the loop tests or changes what this future waits on.
    pub(super) fn is_renewed(&mut self, callee: &Callee<'t>) -> Progress {
        let otherwise = self.formulas.only_if(match (callee.name.text(), callee.kind) {
            // What `wait_for` waits on is changed through its sender.
            ("wait_for", _) => Question::Calls(&["send"]),
            (_, Kind::Timer) => Question::Asks(&["elapsed"]),
            _ => Question::Asks(names::ENDING_WORDS),
        });
        let question = Question::IsRenewed(callee.renewed_by.clone(), callee.name, self.arm());
        let is_renewed = self.formulas.choose(question, Progress::SURE, otherwise);
        // A loop further out may make it anew.
        let declared = callee.renewed_by.iter().filter_map(|place| self.variable(place[0]));
        let loops = declared.map(|variable| variable.loops).max().unwrap_or(0);
        self.formulas.choose(Question::IsNewEachLap(loops), Progress::SURE, is_renewed)
    }
}
