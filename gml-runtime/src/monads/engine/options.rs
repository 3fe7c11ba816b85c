//! The options of a choice.

use alloc::{rc::Rc, vec::Vec};
use core::cell::RefCell;

use super::Erased;

/// An iterator that is drawn on demand and remembered, because a choice may run more than once.
#[derive(Clone)]
pub(crate) struct Options(Rc<RefCell<Memo<dyn Iterator<Item = Erased>>>>);

struct Memo<I: ?Sized> {
    drawn: Vec<Erased>,
    rest: I,
}

impl Options {
    pub(super) fn new(options: impl Iterator<Item = Erased> + 'static) -> Self {
        Self(Rc::new(RefCell::new(Memo { drawn: Vec::new(), rest: options.fuse() })))
    }

    /// The caller asks for each position in turn, from 0.
    pub(super) fn get(&self, position: usize) -> Option<Erased> {
        let memo = &mut *self.0.borrow_mut();
        if let Some(option) = memo.drawn.get(position) {
            return Some(option.clone());
        }
        let option = memo.rest.next()?;
        // Most choices are made afresh in each lap, and no one else can ask for their options.
        if Rc::strong_count(&self.0) > 1 {
            memo.drawn.push(option.clone());
        }
        Some(option)
    }
}
