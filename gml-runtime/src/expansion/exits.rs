//! Reading an outcome as each form needs it. The traits exist for their error messages.

use crate::{Guarded, Never, Outcome, Sum, Unguarded};

/// The outcome of an operation. As methods, the readers get errors at the user's tokens.
/// No result type is a projection, which would fail in method lookup and lose the message.
pub struct Ended<B, X>(pub Outcome<B, X>);

impl<B, X> Ended<B, X> {
    /// For `run c`.
    #[inline(always)]
    pub fn value<V>(self) -> V
    where
        X: Operation<Value<B> = V>,
    {
        X::value(self.0)
    }

    /// For `gcase`.
    #[inline(always)]
    pub fn either_exit<C>(self) -> Sum<B, C>
    where
        X: Operation<Exit = C>,
    {
        match self.0 {
            Outcome::Ret(result) => Sum::Inl(result),
            Outcome::Raise(exception) => Sum::Inr(exception.exit()),
        }
    }

    /// For `guard f(v)`. The bound is on `()` so that its one impl settles a `B` that is still open.
    #[inline(always)]
    pub fn guarded_exit<C>(self) -> C
    where
        X: Operation<Exit = C>,
        (): NoReturn<B>,
    {
        match self.0 {
            Outcome::Ret(result) => <()>::absurd(result),
            Outcome::Raise(exception) => exception.exit(),
        }
    }

    /// For `f(v) & p`.
    #[inline(always)]
    pub fn unit_exit(self)
    where
        X: Operation<Exit: Unit>,
        (): NoReturn<B>,
    {
        self.guarded_exit();
    }
}

/// What is left of the exceptions of `run c raises [..]`.
pub struct Raised<X>(pub X);

impl<X> Raised<X> {
    #[inline(always)]
    pub fn first<E, Rest>(self) -> Sum<E, Rest>
    where
        X: Exceptions<First = E, Rest = Rest>,
    {
        self.0.split()
    }

    #[inline(always)]
    pub fn first_guarded<E, Rest>(self) -> Sum<E, Rest>
    where
        X: Exceptions<First = E, Rest = Rest, Tag: AfterAStep>,
    {
        self.0.split()
    }

    #[inline(always)]
    pub fn no_more(self) -> !
    where
        X: NoneLeft,
    {
        self.0.unreachable()
    }
}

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
        Ended(outcome).either_exit()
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

#[diagnostic::on_unimplemented(
    message = "`&` would drop the `{Self}` that this operation gives",
    label = "the left of `&` is an operation A → 0[1]",
    note = "bind it instead: `let value = guard f(v);`"
)]
pub trait Unit {}

#[diagnostic::do_not_recommend]
impl Unit for () {}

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
