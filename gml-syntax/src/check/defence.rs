//! What the expansion does to keep a loop from spinning.

use super::Defence;
use super::pass::Found;
use super::requirements::Met;
use crate::flow::{GuardSet, Rule};

/// The defence of a loop with these ways back that have no step, and whether it is dropped for an iterator
/// that ends. Whether inference has accepted the loop makes no difference, so a wrong guess cannot hang a poll.
pub fn choose(found: &Found<'_, '_>, met: &Met) -> (Defence, bool) {
    let lacks_step = !found.ways_back.is_empty();
    let may_lack_step = lacks_step || found.iteration.has_unseen_paths;
    match (&found.iteration.rule, met) {
        (Rule::Plain, _) => (Defence::None, false),
        (Rule::Finite, _) | (_, Met::IfFinite) => (Defence::MustEnd, false),
        (_, Met::By(GuardSet::NamedOrAwaited(_))) if may_lack_step => {
            (Defence::WitnessAndTick, false)
        }
        (Rule::GuardedUnlessFinite, _) if lacks_step => (Defence::MustEnd, false),
        (Rule::TicksUnlessFinite | Rule::InferredUnlessFinite, _) if lacks_step => {
            (Defence::Tick, true)
        }
        (Rule::GuardedUnlessFinite | Rule::TicksUnlessFinite | Rule::InferredUnlessFinite, _) => {
            (Defence::Witness, may_lack_step)
        }
        (Rule::Inferred | Rule::NeverEnds, _) if lacks_step => (Defence::Tick, false),
        (Rule::Total | Rule::TotalWithWarning, _) if may_lack_step => (Defence::Tick, false),
        (Rule::TotalUnlessFinite, _) if may_lack_step => (Defence::Tick, true),
        // A loop that is plainly guarded gets the witness under any rule, since that costs nothing.
        _ => (Defence::Witness, false),
    }
}
