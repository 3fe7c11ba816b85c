//! Every loop as a `handleit`.

use super::{Lowering, escapable};
use crate::flow::{Flow, Flows, Iteration, Site, SiteKind};
use crate::syntax::{Label, Loop, LoopKind, Rule};
use crate::tokens::Token;

impl<'t> Lowering {
    pub(super) fn iteration(
        &mut self,
        label: Label,
        keyword: &'t Token,
        rule: &Rule<'t>,
        lap: impl FnOnce(&mut Self) -> Flows<'t>,
    ) -> Flow<'t> {
        let (hopes, outer_near_miss) = (self.hopes, self.near_miss.take());
        let flows = lap(self);
        let near_miss = self.near_miss;
        self.near_miss = near_miss.max(outer_near_miss);
        let is_hopeful = self.hopes > hopes;
        Flow::Handleit(
            Iteration { label, keyword, rule: rule.clone(), is_hopeful, near_miss },
            flows,
        )
    }

    pub(super) fn rust_loop(&mut self, looped: &Loop<'t>, out: &mut Flows<'t>) {
        let exit = self.exit_of(looped.label);
        let condition = match &looped.kind {
            LoopKind::Loop => None,
            LoopKind::While(condition) => Some(&condition[..]),
            LoopKind::For(_, source) | LoopKind::ForAwait(_, source) => {
                self.code(source, out);
                Some(&[][..])
            }
        };
        let lap = |lowering: &mut Self| {
            let mut flows = Vec::new();
            if let Some(condition) = condition {
                let site = Site::at(SiteKind::ZeroLaps, looped.keyword);
                lowering.test(condition, exit, Some(site), &mut flows);
            }
            flows.append(&mut lowering.statements(&looped.body));
            flows.push(Flow::Raise(
                looped.label,
                Some(Site::at(SiteKind::EndOfLap, looped.keyword)),
            ));
            flows
        };
        let iteration = self.iteration(looped.label, looped.keyword, &looped.rule, lap);
        out.push(escapable(exit, None, vec![iteration]));
    }
}
