//! What an error is to say of an await that does not guard a path.

use super::facts::{Cases, Outcome};
use super::names::{self, Kind};
use crate::flow::{Cause, Certainty, Flow, Setback, Site, SiteKind};
use crate::tokens::Token;

/// What has gone wrong in the worst of these cases.
pub(super) fn cause(outcome: &Outcome<'_>, cases: Cases) -> Cause {
    let (name, has_failed) = (outcome.call().text(), cases.has(Cases::FAILED));
    match outcome.kind {
        Kind::Lock => Cause::Lock,
        Kind::NoWait => Cause::NeverWaits,
        Kind::Take => Cause::TookNothing,
        Kind::Question => Cause::Declined,
        Kind::Read if !has_failed || cases.has(Cases::EMPTY) => Cause::ZeroBytes,
        Kind::Source if names::CHANNELS.contains(&name) => Cause::ChannelClosed,
        Kind::Source if !has_failed || !names::FALLIBLE_SOURCES.contains(&name) => {
            Cause::StreamEnded
        }
        _ if has_failed => Cause::Failed,
        _ => Cause::FoundNothing,
    }
}

/// With no branch to point at, it points at the call.
pub(super) fn remark<'t>(
    call: &'t Token,
    cause: Cause,
    certainty: Certainty,
    site: Option<Site<'t>>,
) -> Flow<'t> {
    Flow::Remark(Setback {
        call,
        cause,
        certainty,
        site: site.unwrap_or(Site::at(SiteKind::Call, call)),
    })
}
