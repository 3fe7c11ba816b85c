//! Iterators that a `for` may run through without a guard.

use core::{array, ascii, char, iter, ops, option, result, slice, str};

/// Marks an iterator that ends, so that a `for` over it needs no guard.
///
/// A `for` over an `ExactSizeIterator` needs none either. gml implements `Finite` for std's finite
/// sources, and for the adaptors that keep a `Finite` iterator finite. Implementing it is a promise
/// that the check takes on trust: a wrong one can hang a stream, but is never undefined behaviour.
///
/// It counts items, not time. `.take(n)` is `Finite`, yet over an endless iterator whose `filter`
/// refuses everything, its first `next` never returns.
///
/// ```
/// use gml::prelude::*;
///
/// struct Digits(u32);
///
/// impl Iterator for Digits {
///     type Item = u32;
///     fn next(&mut self) -> Option<u32> {
///         let digit = (self.0 > 0).then_some(self.0 % 10);
///         self.0 /= 10;
///         digit
///     }
/// }
///
/// impl gml::Finite for Digits {}
///
/// let odd = gml! {
///     for digit in Digits(1234) {
///         if digit % 2 == 1 {
///             yield digit;
///         }
///     }
/// };
/// assert!(odd.iter().eq([3, 1]));
/// ```
#[diagnostic::on_unimplemented(
    message = "unguarded loop: this `for` can go round without a step, and `{Self}` is not known to end",
    label = "its iterator is neither `ExactSizeIterator` nor `gml::Finite`",
    note = "if the iterator ends, put `#[total]` on the loop: a lap with no step then ticks. The task may pause there, where it can be cancelled, keeps its locks and can miss a wake-up",
    note = "if it may not, then on each path leave the loop, `yield`, or wait for something real with `guard wait(..)`",
    note = "an iterator type of your own that always ends can say so with `impl gml::Finite for ..`"
)]
pub trait Finite {}

macro_rules! finite {
    ($([$($generics:tt)*] $iterator:ty,)*) => {
        $(
            #[diagnostic::do_not_recommend]
            impl<$($generics)*> Finite for $iterator {}
        )*
    };
}

// Sources.
finite! {
    [T] ops::Range<T>,
    [T] ops::RangeInclusive<T>,
    [T, const N: usize] array::IntoIter<T, N>,
    [T] iter::Empty<T>,
    [T] iter::Once<T>,
    [F] iter::OnceWith<F>,
    [T] iter::RepeatN<T>,
    [I] iter::Take<I>,
    [T] option::IntoIter<T>,
    [T] option::Iter<'_, T>,
    [T] option::IterMut<'_, T>,
    [T] result::IntoIter<T>,
    [T] result::Iter<'_, T>,
    [T] result::IterMut<'_, T>,
    [T] slice::Iter<'_, T>,
    [T] slice::IterMut<'_, T>,
    [T] slice::Windows<'_, T>,
    [T] slice::Chunks<'_, T>,
    [T] slice::ChunksMut<'_, T>,
    [T] slice::ChunksExact<'_, T>,
    [T] slice::ChunksExactMut<'_, T>,
    [T] slice::RChunks<'_, T>,
    [T] slice::RChunksMut<'_, T>,
    [T] slice::RChunksExact<'_, T>,
    [T] slice::RChunksExactMut<'_, T>,
    [T, P] slice::ChunkBy<'_, T, P>,
    [T, P] slice::ChunkByMut<'_, T, P>,
    [T, P: FnMut(&T) -> bool] slice::Split<'_, T, P>,
    [T, P: FnMut(&T) -> bool] slice::SplitMut<'_, T, P>,
    [T, P: FnMut(&T) -> bool] slice::SplitN<'_, T, P>,
    [T, P: FnMut(&T) -> bool] slice::SplitNMut<'_, T, P>,
    [T, P: FnMut(&T) -> bool] slice::SplitInclusive<'_, T, P>,
    [T, P: FnMut(&T) -> bool] slice::SplitInclusiveMut<'_, T, P>,
    [T, P: FnMut(&T) -> bool] slice::RSplit<'_, T, P>,
    [T, P: FnMut(&T) -> bool] slice::RSplitMut<'_, T, P>,
    [T, P: FnMut(&T) -> bool] slice::RSplitN<'_, T, P>,
    [T, P: FnMut(&T) -> bool] slice::RSplitNMut<'_, T, P>,
    [] slice::EscapeAscii<'_>,
    [] ascii::EscapeDefault,
    [] char::EscapeDebug,
    [] char::EscapeDefault,
    [] char::EscapeUnicode,
    [] char::ToLowercase,
    [] char::ToUppercase,
    [] str::Bytes<'_>,
    [] str::Chars<'_>,
    [] str::CharIndices<'_>,
    [] str::EncodeUtf16<'_>,
    [] str::EscapeDebug<'_>,
    [] str::EscapeDefault<'_>,
    [] str::EscapeUnicode<'_>,
    [] str::Lines<'_>,
    [] str::SplitAsciiWhitespace<'_>,
    [] str::SplitWhitespace<'_>,
    [] str::Utf8Chunks<'_>,
}

// Adaptors.
finite! {
    [I: Finite + ?Sized] &mut I,
    [A: Finite, B: Finite] iter::Chain<A, B>,
    [I: Finite] iter::Cloned<I>,
    [I: Finite] iter::Copied<I>,
    [I: Finite] iter::Enumerate<I>,
    [I: Finite, P] iter::Filter<I, P>,
    [I: Finite, F] iter::FilterMap<I, F>,
    [I: Finite, U: IntoIterator<IntoIter: Finite>, F] iter::FlatMap<I, U, F>,
    [I: Finite + Iterator<Item: IntoIterator<IntoIter: Finite>>] iter::Flatten<I>,
    [I: Finite] iter::Fuse<I>,
    [I: Finite, F] iter::Inspect<I, F>,
    [I: Finite, F] iter::Map<I, F>,
    [I: Finite, P] iter::MapWhile<I, P>,
    [I: Finite + Iterator] iter::Peekable<I>,
    [I: Finite] iter::Rev<I>,
    [I: Finite, S, F] iter::Scan<I, S, F>,
    [I: Finite] iter::Skip<I>,
    [I: Finite, P] iter::SkipWhile<I, P>,
    [I: Finite] iter::StepBy<I>,
    [I: Finite, P] iter::TakeWhile<I, P>,
    [I: Finite + Iterator<Item = u16>] char::DecodeUtf16<I>,
    [A: Finite, B] iter::Zip<A, B>,
    // "Either side is finite" would be two overlapping impls, so the endless left sides are listed.
    [T, B: Finite] iter::Zip<ops::RangeFrom<T>, B>,
    [T, B: Finite] iter::Zip<iter::Repeat<T>, B>,
    [F, B: Finite] iter::Zip<iter::RepeatWith<F>, B>,
    [I, B: Finite] iter::Zip<iter::Cycle<I>, B>,
    [F, B: Finite] iter::Zip<iter::FromFn<F>, B>,
    [T, F, B: Finite] iter::Zip<iter::Successors<T, F>, B>,
}

/// The trait `Pattern` is unstable, so its implementors are listed.
macro_rules! finite_for_every_pattern {
    ($($search:ident)*) => {
        $(
            finite! {
                [] str::$search<'_, char>,
                [] str::$search<'_, &str>,
                [] str::$search<'_, &&str>,
                [] str::$search<'_, &[char]>,
                [const N: usize] str::$search<'_, [char; N]>,
                [const N: usize] str::$search<'_, &[char; N]>,
                [F: FnMut(char) -> bool] str::$search<'_, F>,
            }
            #[cfg(feature = "alloc")]
            finite! { [] str::$search<'_, &alloc::string::String>, }
        )*
    };
}

finite_for_every_pattern! {
    Split SplitN SplitInclusive SplitTerminator RSplit RSplitN RSplitTerminator
    Matches MatchIndices RMatches RMatchIndices
}

#[cfg(feature = "alloc")]
mod collections {
    use alloc::collections::{binary_heap, btree_map, btree_set, linked_list, vec_deque};
    use alloc::{boxed::Box, string, vec};

    use super::Finite;

    finite! {
        [I: Finite + ?Sized] Box<I>,
        [] string::Drain<'_>,
        [T] vec::IntoIter<T>,
        [T] vec::Drain<'_, T>,
        [T, F] vec::ExtractIf<'_, T, F>,
        [I: Iterator] vec::Splice<'_, I>,
        [T] vec_deque::IntoIter<T>,
        [T] vec_deque::Iter<'_, T>,
        [T] vec_deque::IterMut<'_, T>,
        [T] vec_deque::Drain<'_, T>,
        [T] linked_list::IntoIter<T>,
        [T] linked_list::Iter<'_, T>,
        [T] linked_list::IterMut<'_, T>,
        [T, F] linked_list::ExtractIf<'_, T, F>,
        [T] binary_heap::IntoIter<T>,
        [T] binary_heap::Iter<'_, T>,
        [T] binary_heap::Drain<'_, T>,
        [K, V] btree_map::IntoIter<K, V>,
        [K, V] btree_map::IntoKeys<K, V>,
        [K, V] btree_map::IntoValues<K, V>,
        [K, V] btree_map::Iter<'_, K, V>,
        [K, V] btree_map::IterMut<'_, K, V>,
        [K, V] btree_map::Keys<'_, K, V>,
        [K, V] btree_map::Values<'_, K, V>,
        [K, V] btree_map::ValuesMut<'_, K, V>,
        [K, V] btree_map::Range<'_, K, V>,
        [K, V] btree_map::RangeMut<'_, K, V>,
        [T] btree_set::IntoIter<T>,
        [T] btree_set::Iter<'_, T>,
        [T] btree_set::Range<'_, T>,
        [T] btree_set::Difference<'_, T>,
        [T] btree_set::Intersection<'_, T>,
        [T] btree_set::SymmetricDifference<'_, T>,
        [T] btree_set::Union<'_, T>,
    }
}

#[cfg(feature = "std")]
mod system {
    use std::collections::{hash_map, hash_set};
    use std::{env, fs, path};

    use super::Finite;

    finite! {
        [K, V] hash_map::IntoIter<K, V>,
        [K, V] hash_map::IntoKeys<K, V>,
        [K, V] hash_map::IntoValues<K, V>,
        [K, V] hash_map::Iter<'_, K, V>,
        [K, V] hash_map::IterMut<'_, K, V>,
        [K, V] hash_map::Keys<'_, K, V>,
        [K, V] hash_map::Values<'_, K, V>,
        [K, V] hash_map::ValuesMut<'_, K, V>,
        [K, V] hash_map::Drain<'_, K, V>,
        [K, V, F] hash_map::ExtractIf<'_, K, V, F>,
        [T] hash_set::IntoIter<T>,
        [T] hash_set::Iter<'_, T>,
        [T] hash_set::Drain<'_, T>,
        [T, F] hash_set::ExtractIf<'_, T, F>,
        [T, S] hash_set::Difference<'_, T, S>,
        [T, S] hash_set::Intersection<'_, T, S>,
        [T, S] hash_set::SymmetricDifference<'_, T, S>,
        [T, S] hash_set::Union<'_, T, S>,
        [] env::Args,
        [] env::ArgsOs,
        [] env::Vars,
        [] env::VarsOs,
        [] env::SplitPaths<'_>,
        [] fs::ReadDir,
        [] path::Ancestors<'_>,
        [] path::Components<'_>,
        [] path::Iter<'_>,
    }
}
