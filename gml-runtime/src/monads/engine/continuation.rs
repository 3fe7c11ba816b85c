//! The machine's stack, which branches share.

use alloc::{rc::Rc, vec::Vec};
use core::mem;

use super::loops::Activation;
use super::{Erased, Term};

/// What is to be done with a value. It is a tree, so that joining two takes constant time.
#[derive(Clone, Default)]
pub(crate) enum Continuation {
    #[default]
    Halt,
    Call(Rc<dyn Fn(Erased) -> Term>),
    Join(Rc<Join>),
    /// The end of a lap. Nothing is joined after it: the activation holds what follows the loop.
    EndLap(Rc<Activation>),
}

pub(crate) struct Join {
    first: Continuation,
    second: Continuation,
}

impl Join {
    #[inline]
    pub(super) fn into_parts(mut self: Rc<Self>) -> (Continuation, Continuation) {
        match Rc::get_mut(&mut self) {
            Some(only) => (mem::take(&mut only.first), mem::take(&mut only.second)),
            None => (self.first.clone(), self.second.clone()),
        }
    }
}

impl Continuation {
    #[inline]
    pub(crate) fn then(self, second: Self) -> Self {
        match (self, second) {
            (Self::Halt, only) | (only, Self::Halt) => only,
            (first, second) => Self::Join(Rc::new(Join { first, second })),
        }
    }

    /// Whether dropping this would go on to drop further continuations.
    fn is_last_link(&self) -> bool {
        match self {
            Self::Halt | Self::Call(_) => false,
            Self::Join(join) => Rc::strong_count(join) == 1,
            Self::EndLap(activation) => Rc::strong_count(activation) == 1,
        }
    }

    /// Drops what only this refers to, without recursion.
    #[inline]
    pub(super) fn release(&mut self) {
        if self.is_last_link() {
            mem::take(self).drop_links();
        }
    }

    fn drop_links(self) {
        // It allocates only if the links fork.
        let (mut doomed, mut forks) = (Some(self), Vec::new());
        while let Some(mut next) = doomed.take().or_else(|| forks.pop()) {
            if let Self::Join(join) = &mut next
                && let Some(join) = Rc::get_mut(join)
            {
                doomed = Some(mem::take(&mut join.second));
                forks.extend(Some(mem::take(&mut join.first)).filter(Self::is_last_link));
            } else if let Self::EndLap(activation) = &mut next
                && let Some(activation) = Rc::get_mut(activation)
            {
                doomed = Some(mem::take(&mut activation.exit));
            }
        }
    }
}

impl Drop for Join {
    fn drop(&mut self) {
        self.first.release();
        self.second.release();
    }
}
