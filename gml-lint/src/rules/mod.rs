//! The rules. Each says which calls can be its cause, when a lap that repeats under that is a spin,
//! and what to tell the user. Its example and the fix are in `examples/`, where the tests run them.

mod busy_poll;
mod closed_channel;
mod ended_stream;
mod failed_accept;
mod hot_retry;
mod senders;
mod shutdown;
mod skipped_wait;
mod spent_future;
mod wording;
mod zero_read;

use gml_syntax::finding::Finding;

use crate::Place;
use crate::laps::{Cause, Lap, Site};

/// A kind of spin, with the text that explains it. The prose is Markdown.
pub struct Rule {
    /// As flags and comments spell it, such as `closed-channel`.
    pub name: &'static str,
    /// Whether a finding is an error unless the user says otherwise. If not, it is a warning.
    pub is_denied_by_default: bool,
    /// One sentence on what it finds.
    pub finds: &'static str,
    /// Why that is bad.
    pub why: &'static str,
    /// Rust items that have such a spin.
    pub bug: &'static str,
    /// The same items without it.
    pub fix: &'static str,
    /// When the rule is silent, and when it is wrong.
    pub limits: &'static str,
}

/// The code of a rule.
pub struct Detector {
    pub rule: &'static Rule,
    /// What a call gives under the rule's cause, if it can be that.
    pub cause: fn(&Site<'_, '_>) -> Option<Cause>,
    /// Whether this lap is a spin, if it repeats. It has the rule's cause, or none.
    pub applies: fn(&Lap<'_, '_>) -> bool,
    pub explain: fn(&Lap<'_, '_>) -> Finding<Place>,
}

/// The finder's rules, in the manual's order.
pub static RULES: &[&Rule] = &[
    &failed_accept::RULE,
    &closed_channel::RULE,
    &ended_stream::RULE,
    &zero_read::RULE,
    &hot_retry::RULE,
    &busy_poll::RULE,
    &skipped_wait::RULE,
    &spent_future::RULE,
];

/// Where two fit one call, the earlier one speaks.
pub static DETECTORS: &[&Detector] = &[
    &failed_accept::DETECTOR,
    &closed_channel::DETECTOR,
    &ended_stream::DETECTOR,
    &zero_read::DETECTOR,
    &hot_retry::DETECTOR,
    &busy_poll::DETECTOR,
    &skipped_wait::DETECTOR,
    &spent_future::DETECTOR,
];
