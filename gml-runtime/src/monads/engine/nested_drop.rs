//! Drops a long chain of terms in bounded stack.
//!
//! A term's closure may capture another term, and so on. Nothing can be taken out of a closure, so
//! such a chain cannot be unlinked in a loop as binds are. Instead, a drop that finds itself deep
//! inside others leaves its term to the outermost one.

use alloc::vec::Vec;
use core::cell::{Cell, RefCell};

use super::Term;

/// Up to this depth, values are dropped in Rust's usual order.
const MAX_DEPTH: usize = 32;

std::thread_local! {
    static DEPTH: Cell<usize> = const { Cell::new(0) };
    static LEFT_OVER: RefCell<Vec<Term>> = const { RefCell::new(Vec::new()) };
}

pub(super) fn drop_term(term: Term) {
    let depth = DEPTH.get();
    if depth >= MAX_DEPTH {
        // While the thread exits, the list may be gone. The term is then dropped here.
        let _ = LEFT_OVER.try_with(|left_over| left_over.borrow_mut().push(term));
        return;
    }
    DEPTH.set(depth + 1);
    let _restore = RestoreDepth(depth);
    drop(term);
    while depth == 0
        && let Ok(Some(term)) = LEFT_OVER.try_with(|left_over| left_over.borrow_mut().pop())
    {
        drop(term);
    }
}

/// Acts even if a captured value panics when it is dropped.
struct RestoreDepth(usize);

impl Drop for RestoreDepth {
    fn drop(&mut self) {
        DEPTH.set(self.0);
    }
}
