//! Causes: what a rule assumes of one call, from now on.

use gml_syntax::known::{End, Form};

use super::Subject;
use super::memory::Place;
use super::value::{Shape, Value};
use crate::index::{Callee, ItemId};
use crate::rules::Detector;
use crate::tree::{Bytes, Call, ExprId, Function, Literal};

/// A call that a rule may take for its cause.
pub struct Site<'a, 'w> {
    pub subject: &'a Subject<'w>,
    /// The function that it is written in.
    pub function: &'w Function,
    pub call: &'w Call,
    pub callee: &'w Callee,
    /// Whether its future was made before the loop, and each lap awaits that same one.
    pub is_held: bool,
    /// Whether the lap has made its receiver, or for a function its arguments.
    pub is_new: bool,
}

impl Site<'_, '_> {
    /// Whether it is written in the loop's own function, and not in a callee.
    pub fn is_in_subject(&self) -> bool {
        std::ptr::eq(self.function, self.subject.function)
    }

    /// Whether each lap calls anew on a source from before the lap, outside firmware. Only such a
    /// source can end or run out for good.
    pub fn is_on_a_lasting_source(&self) -> bool {
        !self.is_new && !self.is_held && !self.subject.is_firmware()
    }
}

#[derive(Clone, Copy)]
pub struct Cause {
    pub gives: Gives,
    /// The names of the variants that its error matches.
    pub errors: &'static [&'static str],
    /// Whether the error may also match any other named variant.
    pub may_be_any_error: bool,
    /// Whether it lasts only for the very same call, and not for any on the same receiver.
    pub needs_same_call: bool,
    /// Whether it is no failure, but just that there is nothing to do.
    pub is_idle: bool,
    /// Whether whoever brings it about is likely to set a flag first, as at a shutdown.
    pub comes_with_flags: bool,
    /// Whether the source is a set, whose size the loop may keep track of in other collections.
    pub is_of_set: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Gives {
    End(End),
    /// `Some(Err(_))`.
    FailedItem,
    /// Anything, at once.
    Ready,
}

impl Cause {
    pub const fn giving(gives: Gives) -> Cause {
        Cause {
            gives,
            errors: &[],
            may_be_any_error: false,
            needs_same_call: false,
            is_idle: false,
            comes_with_flags: false,
            is_of_set: false,
        }
    }

    pub const fn ending(end: End) -> Cause {
        Cause::giving(Gives::End(end))
    }

    pub(super) fn value(&self, form: Form) -> Value {
        let failure = || Value::wrapped("Err", Value::of(Shape::Error { is_converted: false }));
        let value = match self.gives {
            Gives::End(End::None) => Value::plain("None"),
            Gives::End(End::Err) => failure(),
            Gives::End(End::NoneOrErr) => Value::of(Shape::NoneOrErr),
            Gives::End(End::OkNone) => Value::wrapped("Ok", Value::plain("None")),
            Gives::End(End::Zero) => Value::literal(Literal::Int(0)),
            Gives::End(End::OkZero) => Value::wrapped("Ok", Value::literal(Literal::Int(0))),
            Gives::End(End::OkEmpty) => Value::wrapped("Ok", Value::literal(Literal::Empty)),
            Gives::FailedItem => Value::wrapped("Some", failure()),
            Gives::Ready => Value::made(0),
        };
        if form == Form::Polled { Value::wrapped("Ready", value) } else { value }.tainted_if(true)
    }
}

/// The cause that a path has met.
#[derive(Clone)]
pub struct Met {
    pub detector: &'static Detector,
    pub cause: Cause,
    pub function: ItemId,
    pub call: ExprId,
    /// The call in the loop that is the cause, or leads to it.
    pub entry: Bytes,
    /// The `select!` in the loop that has it as an arm.
    pub select: Option<ExprId>,
    /// The receiver.
    pub source: Option<Place>,
    /// What a read would have filled.
    pub(super) buffer: Option<Place>,
    /// A hash of what must stay the same for the cause to last.
    pub(super) key: u64,
    pub(super) is_in_this_lap: bool,
    pub evidence: Evidence,
}

/// What the code has shown about the cause's result, by the way that it uses it.
#[derive(Clone, Default, Hash)]
pub struct Evidence {
    pub is_option: bool,
    pub is_result: bool,
    pub is_number: bool,
    /// A pattern names an error of a channel.
    pub names_channel_error: bool,
}

impl Met {
    /// Whether a finding on one would say all that there is to say on the other.
    pub(super) fn is_about_the_same_as(&self, other: &Met) -> bool {
        let is_same_call = (self.function, self.call) == (other.function, other.call);
        let is_same_rule = self.detector.rule.name == other.detector.rule.name;
        is_same_call && (is_same_rule || self.cause.needs_same_call || other.cause.needs_same_call)
            || is_same_rule && (self.key == other.key || self.cause.is_idle)
    }
}
