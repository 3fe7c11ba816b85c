//! `&&` and `||` as a value, which is `true` on some paths and `false` on the others.

use super::Inference;
use super::state::End;
use super::values::Value;
use crate::flow::{Flow, Flows};

/// The paths that have left a chain of `&&` and `||` so far.
#[derive(Default)]
pub struct Logic<'t> {
    held: Vec<End<'t>>,
    /// Those on which an operand since the last `||` was false.
    failed: Vec<End<'t>>,
}

impl<'t> Inference<'t> {
    /// An operand has this value. The path goes on where it is true.
    pub fn go_on_if(&mut self, operand: Value<'t>, chain: &mut Logic<'t>, out: &mut Flows<'t>) {
        let (split, fork, mut found) = (self.split(operand.indirect()), self.fork(), Vec::new());
        self.enter(&split.no, None, &mut found);
        chain.failed.push(self.end_branch(&fork, Value::Bool(false)));
        self.enter(&split.yes, None, &mut found);
        // The flows do not part here. So the guards of each side wait in the value, until that is tested.
        out.extend(found.into_iter().filter(|flow| matches!(flow, Flow::Stall(_))));
    }

    /// At a `||`.
    pub fn try_alternative(&mut self, chain: &mut Logic<'t>) {
        chain.held.push((std::mem::take(&mut self.state), Value::Bool(true)));
        self.join(std::mem::take(&mut chain.failed));
    }

    pub fn end_logic(&mut self, mut chain: Logic<'t>) -> Value<'t> {
        chain.held.push((std::mem::take(&mut self.state), Value::Bool(true)));
        chain.held.append(&mut chain.failed);
        self.join(chain.held)
    }
}
