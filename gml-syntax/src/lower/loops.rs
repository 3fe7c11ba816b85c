//! Every loop as a `handleit`.

use super::branches::Exits;
use super::inferred::Test;
use super::{Lowering, escapable};
use crate::flow::{Flow, Flows, Guard, Iteration, NearMiss, Site, SiteKind, Unseen};
use crate::syntax::{Handleit, Label, Loop, LoopKind};
use crate::tokens::Token;

/// A loop whose lap is being lowered.
pub(super) struct OpenLoop<'t> {
    pub label: Label,
    pub keyword: &'t Token,
    /// How many jumps so far leave it.
    leaves: usize,
    /// Whether a `?` may leave it.
    may_fail: bool,
}

/// A loop's lap, and what it holds.
pub(super) struct Lap<'t> {
    pub flows: Flows<'t>,
    pub has_step: bool,
    pub suspends: bool,
    pub has_way_out: bool,
    pub has_unseen_paths: bool,
    pub near_miss: Option<NearMiss>,
}

impl<'t> Lowering<'_, 't> {
    /// How many jumps so far leave the innermost loop.
    pub(super) fn leaves(&self) -> usize {
        self.open_loops.last().map_or(0, |open| open.leaves)
    }

    /// Notes a jump. Labels are numbered in source order, so it leaves the loops after its target.
    pub(super) fn jump_to(&mut self, target: Label, leaves_target: bool, out: &mut Flows<'t>) {
        self.settle_untested(out);
        for open in &mut self.open_loops {
            open.leaves +=
                usize::from(open.label > target || (leaves_target && open.label == target));
        }
    }

    pub(super) fn end_path(&mut self, out: &mut Flows<'t>) {
        self.open_loops.iter_mut().for_each(|open| open.leaves += 1);
        out.push(Flow::Stop);
    }

    pub(super) fn may_end_path(&mut self) {
        self.open_loops.iter_mut().for_each(|open| open.may_fail = true);
    }

    pub(super) fn lap(
        &mut self,
        label: Label,
        keyword: &'t Token,
        lower: impl FnOnce(&mut Self) -> Flows<'t>,
    ) -> Lap<'t> {
        let (before, outer_near_miss) = (self.seen, self.near_miss.take());
        self.open_loops.push(OpenLoop { label, keyword, leaves: 0, may_fail: false });
        let flows = self.in_branch(lower);
        let open = self.open_loops.pop();
        let near_miss = self.near_miss;
        self.near_miss = near_miss.max(outer_near_miss);
        Lap {
            flows,
            has_step: self.seen.steps > before.steps,
            suspends: self.seen.suspensions > before.suspensions,
            has_way_out: open.is_some_and(|open| open.leaves > 0 || open.may_fail),
            has_unseen_paths: self.seen.unseen > before.unseen,
            near_miss,
        }
    }

    pub(super) fn handleit(&mut self, looped: &Handleit<'t>, out: &mut Flows<'t>) {
        self.code(&looped.start, out);
        let (label, keyword) = (looped.binder.label, looped.keyword);
        let lap = self.lap(label, keyword, |lowering| lowering.block(&looped.body).0);
        let rule = self.papers_rule(keyword, looped.attribute.as_ref());
        let Lap { has_unseen_paths, near_miss, flows, .. } = lap;
        let cycle = Vec::new();
        out.push(Flow::Handleit(
            Iteration { label, keyword, rule, has_unseen_paths, near_miss, cycle },
            flows,
        ));
    }

    pub(super) fn rust_loop(&mut self, looped: &Loop<'t>, out: &mut Flows<'t>) {
        let Loop { label, keyword, .. } = *looped;
        if let LoopKind::For(_, source) | LoopKind::ForAwait(_, source) = &looped.kind {
            self.code(source, out);
        }
        let ended = Some(Site::at(SiteKind::ZeroLaps, keyword));
        let if_true = Some(Site::at(SiteKind::Lap, keyword));
        let exits =
            Exits { failed: self.exit_of(label), raised_at: ended, if_true, if_false: ended };
        let lap = self.lap(label, keyword, |lowering| {
            let mut flows = Vec::new();
            match &looped.kind {
                LoopKind::Loop => {}
                LoopKind::While(condition) => {
                    lowering.watch(condition);
                    lowering.test(condition, exits, &mut flows);
                }
                LoopKind::For(pattern, _) => {
                    lowering.part(&Test::default(), exits, &mut flows);
                    lowering.bind_pattern(pattern, &Test::default(), 0);
                }
                LoopKind::ForAwait(pattern, _) => {
                    lowering.seen.suspensions += 1;
                    let item = lowering.next_item(keyword);
                    lowering.part(&item, exits, &mut flows);
                    lowering.bind_pattern(pattern, &Test::default(), 0);
                }
            }
            flows.append(&mut lowering.in_branch(|lowering| lowering.block(&looped.body).0));
            if looped.body.brackets.is_none() {
                // The lap is an argument of a `macro_rules!`, so only rustc can tell if it is guarded.
                lowering.seen.unseen += 1;
                let guard = lowering.step(Guard::AnyStep);
                flows.push(Flow::Unseen(Unseen::MacroArguments, vec![guard]));
            }
            flows.push(Flow::Raise(label, Some(Site::at(SiteKind::EndOfLap, keyword))));
            flows
        });
        let rule = self.rusts_rule(looped, &lap);
        let Lap { has_unseen_paths, near_miss, flows, .. } = lap;
        let iteration =
            Iteration { label, keyword, rule, has_unseen_paths, near_miss, cycle: Vec::new() };
        out.push(escapable(exits.failed, None, vec![Flow::Handleit(iteration, flows)]));
    }
}
