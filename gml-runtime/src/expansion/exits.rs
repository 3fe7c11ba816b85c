//! Reading an outcome as each form needs it. The traits exist for their error messages.

use crate::{Guarded, Never, Outcome, Sum, Unguarded};

#[diagnostic::on_unimplemented(
    message = "the exceptions `{Self}` of this computation have nowhere to go",
    label = "not an operation A → B[C], which has one guarded exit at most",
    note = "name the exceptions that they go to, in order: `run c raises [guarded e, k]`"
)]
pub trait Operation {
    /// The C of A → B\[C\].
    type Exit;
    /// What `run` gives for a result `B`.
    type Value<B>;

    fn exit(self) -> Self::Exit;
    fn value<B>(outcome: Outcome<B, Self>) -> Self::Value<B>
    where
        Self: Sized;
}

#[diagnostic::do_not_recommend]
impl Operation for Never {
    type Exit = Never;
    type Value<B> = B;

    fn exit(self) -> Never {
        self
    }

    #[inline(always)]
    fn value<B>(Outcome::Ret(result): Outcome<B>) -> B {
        result
    }
}

#[diagnostic::do_not_recommend]
impl<C> Operation for Guarded<C> {
    type Exit = C;
    type Value<B> = Sum<B, C>;

    #[inline(always)]
    fn exit(self) -> C {
        let Guarded::Here(exit) = self;
        exit
    }

    #[inline(always)]
    fn value<B>(outcome: Outcome<B, Self>) -> Sum<B, C> {
        either_exit(outcome)
    }
}

/// For `run c`.
#[inline(always)]
pub fn value<B, X: Operation>(outcome: Outcome<B, X>) -> X::Value<B> {
    X::value(outcome)
}

/// For `gcase`.
#[inline(always)]
pub fn either_exit<B, X: Operation>(outcome: Outcome<B, X>) -> Sum<B, X::Exit> {
    match outcome {
        Outcome::Ret(result) => Sum::Inl(result),
        Outcome::Raise(exception) => Sum::Inr(exception.exit()),
    }
}

#[diagnostic::on_unimplemented(
    message = "unguarded exit: this computation can return `{B}` without a step, so it is no guard",
    label = "a guard is an operation A → 0[C], whose result type is `Never`",
    note = "use `run` if it need not guard, or `gcase` to treat its two exits apart"
)]
pub trait NoReturn<B> {
    fn absurd(result: B) -> !;
}

#[diagnostic::do_not_recommend]
impl NoReturn<Never> for () {
    fn absurd(result: Never) -> ! {
        match result {}
    }
}

/// For `guard f(v)`. The bound is on `()` so that its one impl settles a `B` that is still open.
#[inline(always)]
pub fn guarded_exit<B, X: Operation>(outcome: Outcome<B, X>) -> X::Exit
where
    (): NoReturn<B>,
{
    match outcome {
        Outcome::Ret(result) => <()>::absurd(result),
        Outcome::Raise(exception) => exception.exit(),
    }
}

#[diagnostic::on_unimplemented(
    message = "`&` would drop the `{Self}` that this operation gives",
    label = "the left of `&` is an operation A → 0[1]",
    note = "bind it instead: `let value = guard f(v);`"
)]
pub trait Unit {}

#[diagnostic::do_not_recommend]
impl Unit for () {}

/// For `f(v) & p`.
#[inline(always)]
pub fn unit_exit<B, X: Operation<Exit: Unit>>(outcome: Outcome<B, X>)
where
    (): NoReturn<B>,
{
    guarded_exit(outcome);
}

#[diagnostic::on_unimplemented(
    message = "`raises` names more exceptions than this computation has",
    label = "the computation has no exception in this position",
    note = "remove this name"
)]
pub trait Exceptions {
    type First;
    type Rest;
    /// [`IsGuarded`] or [`IsUnguarded`].
    type Tag;

    fn split(self) -> Sum<Self::First, Self::Rest>;
}

pub struct IsGuarded;
pub struct IsUnguarded;

macro_rules! exceptions {
    ($context:ident, $tag:ident) => {
        #[diagnostic::do_not_recommend]
        impl<First, Rest> Exceptions for $context<First, Rest> {
            type First = First;
            type Rest = Rest;
            type Tag = $tag;

            #[inline(always)]
            fn split(self) -> Sum<First, Rest> {
                match self {
                    $context::Here(first) => Sum::Inl(first),
                    $context::Next(rest) => Sum::Inr(rest),
                }
            }
        }
    };
}

exceptions!(Guarded, IsGuarded);
exceptions!(Unguarded, IsUnguarded);

#[diagnostic::on_unimplemented(
    message = "unguarded exception: the computation's type says that it can raise this one without a step",
    label = "called `guarded` here, but `Unguarded` in the computation's type",
    note = "remove `guarded` here, or declare it in the computation's own header: `raises [guarded e];`"
)]
pub trait AfterAStep {}

#[diagnostic::do_not_recommend]
impl AfterAStep for IsGuarded {}

/// For a plain name in `run c raises [..]`.
#[inline(always)]
pub fn first<X: Exceptions>(exception: X) -> Sum<X::First, X::Rest> {
    exception.split()
}

/// For a `guarded` name in `run c raises [..]`.
#[inline(always)]
pub fn first_guarded<X: Exceptions<Tag: AfterAStep>>(exception: X) -> Sum<X::First, X::Rest> {
    exception.split()
}

#[diagnostic::on_unimplemented(
    message = "`raises` names fewer exceptions than this computation has",
    label = "`{Self}` is left over",
    note = "name one exception for each of the computation's, in order"
)]
pub trait NoneLeft {
    fn unreachable(self) -> !;
}

#[diagnostic::do_not_recommend]
impl NoneLeft for Never {
    fn unreachable(self) -> ! {
        match self {}
    }
}

/// For the end of `run c raises [..]`.
#[inline(always)]
pub fn no_more<X: NoneLeft>(rest: X) -> ! {
    rest.unreachable()
}
