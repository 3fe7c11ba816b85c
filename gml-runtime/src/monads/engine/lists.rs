//! Many short lists in one allocation, since a `Vec` for each state would cost more than its items.

use alloc::{vec, vec::Vec};
use core::ops::Index;

/// A position in a table. It has half the size of a `usize`, and a large graph is little else.
pub(crate) type Id = u32;

pub(crate) fn id(position: usize) -> Id {
    Id::try_from(position).expect("a graph has fewer than 2^32 nodes and edges")
}

/// Lists that are numbered from 0.
pub(crate) struct Lists<T> {
    items: Vec<T>,
    /// Where each list starts, and then where the last one ends.
    bounds: Vec<Id>,
}

impl<T> Lists<T> {
    pub(crate) fn new() -> Self {
        Self { items: Vec::new(), bounds: vec![0] }
    }

    pub(crate) fn len(&self) -> usize {
        self.bounds.len() - 1
    }

    /// The number of items in all lists.
    pub(crate) fn items(&self) -> usize {
        self.items.len()
    }

    /// The item at a position that counts through all lists.
    pub(crate) fn item_mut(&mut self, position: usize) -> &mut T {
        &mut self.items[position]
    }

    pub(crate) fn push(&mut self, list: impl IntoIterator<Item = T>) {
        self.items.extend(list);
        self.bounds.push(id(self.items.len()));
    }
}

impl<T: Copy + Default> Lists<T> {
    /// `len` lists, of the items that `entries` pairs with each list's number.
    pub(crate) fn grouped(len: usize, entries: impl Iterator<Item = (Id, T)> + Clone) -> Self {
        let mut bounds = vec![0; len + 1];
        entries.clone().for_each(|(list, _)| bounds[list as usize] += 1);
        for list in 0..len {
            bounds[list + 1] += bounds[list];
        }
        // Each bound is now a list's end, and filling the list backwards brings it to the start.
        let mut items = vec![T::default(); bounds[len] as usize];
        entries.for_each(|(list, item)| {
            bounds[list as usize] -= 1;
            items[bounds[list as usize] as usize] = item;
        });
        Self { items, bounds }
    }
}

impl<T> Index<Id> for Lists<T> {
    type Output = [T];

    fn index(&self, list: Id) -> &[T] {
        let list = list as usize;
        &self.items[self.bounds[list] as usize..self.bounds[list + 1] as usize]
    }
}
