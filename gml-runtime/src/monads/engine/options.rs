//! The options of a choice.

use alloc::{boxed::Box, rc::Rc, vec::Vec};
use core::cell::RefCell;

use super::Erased;

/// An iterator that is drawn on demand and remembered, because a choice may run more than once.
#[derive(Clone)]
pub(crate) struct Options(Rc<RefCell<Memo>>);

struct Memo {
    drawn: Vec<Erased>,
    rest: Box<dyn Iterator<Item = Erased>>,
}

impl Options {
    pub(super) fn new(options: impl Iterator<Item = Erased> + 'static) -> Self {
        Self(Rc::new(RefCell::new(Memo { drawn: Vec::new(), rest: Box::new(options.fuse()) })))
    }

    pub(super) fn get(&self, index: usize) -> Option<Erased> {
        let memo = &mut *self.0.borrow_mut();
        while memo.drawn.len() <= index {
            memo.drawn.push(memo.rest.next()?);
        }
        Some(memo.drawn[index].clone())
    }
}
