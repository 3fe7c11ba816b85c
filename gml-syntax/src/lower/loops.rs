//! Every loop as a `handleit`.

use super::branches::Exits;
use super::inferred::Value;
use super::{Lowering, escapable};
use crate::flow::{Flow, Flows, Guard, Iteration, NearMiss, Site, SiteKind, Unseen};
use crate::syntax::{Handleit, Label, Loop, LoopKind, Mode, Node};

/// A loop whose lap is being lowered.
pub(super) struct OpenLoop {
    label: Label,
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

    /// The loop tests what this condition reads, if it has been left since it had these `leaves`.
    pub(super) fn watch_if_left(&mut self, leaves: usize, condition: &[Node<'t>]) {
        if self.infers() && self.leaves() > leaves {
            self.inference.watch_exit(condition);
        }
    }

    /// Notes a jump. Labels are numbered in source order, so it leaves the loops after its target.
    pub(super) fn jump_to(&mut self, target: Label, leaves_target: bool, out: &mut Flows<'t>) {
        self.inference.skip_later_tests(out);
        let is_left =
            |open: &&mut OpenLoop| open.label > target || (leaves_target && open.label == target);
        let mut count = 0;
        for open in self.open_loops.iter_mut().filter(is_left) {
            open.leaves += 1;
            count += 1;
        }
        self.inference.leave_loops(count, out);
    }

    pub(super) fn end_path(&mut self, out: &mut Flows<'t>) {
        self.open_loops.iter_mut().for_each(|open| open.leaves += 1);
        self.inference.stop();
        out.push(Flow::Stop);
    }

    pub(super) fn may_end_path(&mut self) {
        self.open_loops.iter_mut().for_each(|open| open.may_fail = true);
    }

    /// Lowers a lap. The caller has to close the loop in the inference.
    pub(super) fn lap(
        &mut self,
        label: Label,
        lower: impl FnOnce(&mut Self) -> Flows<'t>,
    ) -> Lap<'t> {
        let (before, outer_near_miss) = (self.seen, self.near_miss.take());
        self.open_loops.push(OpenLoop { label, leaves: 0, may_fail: false });
        if self.mode == Mode::Inferred {
            self.inference.open_loop();
        }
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
        let mut lap = self.lap(label, |lowering| lowering.block(&looped.body).0);
        let after = self.inference.close_loop(&[label], &mut [&mut lap.flows]);
        let rule = self.papers_rule(keyword, looped.attribute.as_ref());
        let Lap { has_unseen_paths, near_miss, flows, .. } = lap;
        out.push(Flow::Handleit(
            Iteration { label, keyword, rule, has_unseen_paths, near_miss, cycle: None },
            flows,
        ));
        out.extend(after);
    }

    pub(super) fn rust_loop(&mut self, looped: &Loop<'t>, out: &mut Flows<'t>) -> Value<'t> {
        let Loop { label, keyword, .. } = *looped;
        let has_first_lap = self.infers()
            && matches!(&looped.kind, LoopKind::For(_, source) if self.inference.has_first_item(source));
        if let LoopKind::For(_, source) | LoopKind::ForAwait(_, source) = &looped.kind {
            self.code(source, out);
        }
        let ended = Some(Site::at(SiteKind::ZeroLaps, keyword));
        let if_true = Some(Site::at(SiteKind::Lap, keyword));
        let exits =
            Exits { failed: self.exit_of(label), raised_at: ended, if_true, if_false: ended };
        let mut lap = self.lap(label, |lowering| {
            let mut flows = Vec::new();
            match &looped.kind {
                LoopKind::Loop => {}
                LoopKind::While(condition) => {
                    lowering.inference.watch(condition);
                    lowering.test(condition, exits, &mut flows);
                }
                LoopKind::For(pattern, _) => {
                    let item = lowering.inference.split(Value::Unknown);
                    lowering.part(&item, exits, &mut flows);
                    lowering.inference.bind_pattern(pattern, &item, 0);
                    if has_first_lap {
                        lowering.inference.jumps_to(exits.failed);
                    }
                }
                LoopKind::ForAwait(pattern, _) => {
                    lowering.seen.suspensions += 1;
                    let item = lowering.inference.next_item(keyword);
                    lowering.part(&item, exits, &mut flows);
                    lowering.inference.bind_pattern(pattern, &item, 0);
                }
            }
            flows.append(&mut lowering.conditionally(true, |body| body.block(&looped.body).0));
            if looped.body.brackets.is_none() {
                // The lap is an argument of a `macro_rules!`, so only rustc can tell if it is guarded.
                lowering.seen.unseen += 1;
                let guard = lowering.step(Guard::AnyStep);
                flows.push(Flow::Unseen(Unseen::MacroArguments, vec![guard]));
            }
            flows.push(Flow::Raise(label, Some(Site::at(SiteKind::EndOfLap, keyword))));
            flows
        });
        self.inference.jump(label, Value::Unknown);
        if has_first_lap {
            self.inference.end_after_lap(label, exits.failed);
        }
        let value = self.inference.land(exits.failed, Value::Unknown).indirect();
        let after = self.inference.close_loop(&[label], &mut [&mut lap.flows]);
        let rule = self.rusts_rule(looped, &lap);
        let Lap { has_unseen_paths, near_miss, flows, .. } = lap;
        let iteration =
            Iteration { label, keyword, rule, has_unseen_paths, near_miss, cycle: None };
        out.push(escapable(exits.failed, None, vec![Flow::Handleit(iteration, flows)]));
        out.extend(after);
        value
    }
}
