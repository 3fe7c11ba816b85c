//! Variables that a branch assigns to, where a spin is only ever a warning.
//!
//! Released versions took a variable to hold what the text last assigned to it, on whichever path. So they
//! passed some spins with the arms in one order, and refused them in the other. What they passed has to go on
//! compiling, and the order must not matter, so neither is refused.

use super::Inference;
use super::futures::Kind;
use super::outcomes::{Attempt, Layer, Outcome, Tested};
use super::progress::{Progress, Question};
use super::values::Value;
use crate::flow::Flows;

/// What one loop does with its variables, by their names.
#[derive(Default)]
pub struct Reassignments<'t> {
    /// Those that a nested block or an arm assigns to.
    in_branch: Vec<&'t str>,
    /// Those that released versions misread for another reason: they kept only the first operand of `&&`
    /// and `||`, and only the last future.
    misread: Vec<&'t str>,
    /// Each result that a variable is given.
    results: Vec<(&'t str, Outcome)>,
}

impl Reassignments<'_> {
    /// Whether a use of this variable may have been taken for the test of a result that it does not hold.
    pub fn may_mislead(&self, name: &str, is_receiver: bool, attempts: &[Attempt<'_>]) -> bool {
        // `link.send(..)` says nothing of the `connect().await?` that gave the link.
        let is_tested = |of: &Outcome| {
            !is_receiver
                || of.layer != Layer::Payload
                || attempts[of.attempt].callee.kind == Kind::Read
        };
        self.misread.contains(&name)
            || self.in_branch.contains(&name)
                && self.results.iter().any(|(holder, of)| *holder == name && is_tested(of))
    }

    /// The test of a result in such a variable may have been missed, so it counts as indirect.
    pub fn weaken_tests(&self, attempts: &mut [Attempt<'_>]) {
        for (name, of) in &self.results {
            if self.in_branch.contains(name) || self.misread.contains(name) {
                for tested in &mut attempts[of.attempt].tested[of.layer as usize..] {
                    *tested = Tested::Indirectly.min(*tested);
                }
            }
        }
    }
}

impl<'t> Inference<'t> {
    /// The variable at this index is given a value, by its `let` or by an assignment.
    pub(super) fn note_results(&mut self, index: usize, value: &Value<'t>) {
        let name = self.variables[index].name.text();
        for of in value.outcomes() {
            for record in &mut self.loops {
                record.reassignments.results.push((name, of));
            }
        }
    }

    /// It is assigned to. Gives whether that is in a branch of the innermost loop.
    pub(super) fn note_assignment(&mut self, index: usize, is_misread: bool) -> bool {
        let (variable, mut is_in_branch) = (&self.variables[index], false);
        for record in &mut self.loops {
            let name = variable.name.text();
            is_in_branch = self.nesting > variable.nesting.max(record.body_nesting);
            record.assigned.push(index);
            record.reassignments.in_branch.extend(is_in_branch.then_some(name));
            record.reassignments.misread.extend(is_misread.then_some(name));
        }
        is_in_branch
    }

    /// A path that uses such a variable, or jumps past its uses, has a presumed guard. It `is_receiver` of a field, or of a method
    /// that is not one of `Option` or `Result`.
    pub fn presume_if_reassigned(&mut self, name: &'t str, is_receiver: bool, out: &mut Flows<'t>) {
        if self.variable(name).is_some_and(|variable| variable.is_mutable) {
            let question = Question::MayMislead(name, is_receiver);
            let presumed = self.formulas.choose(question, Progress::PRESUMED, Progress::NONE);
            self.formulas.emit(presumed, out);
        }
    }
}
