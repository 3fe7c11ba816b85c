//! What the peers' bodies share.
//!
//! Each body takes a type `Site`, which gives every case its own copy of the code. LLVM would
//! otherwise see several callers and decline to inline.

use std::marker::PhantomData;
use std::ops::Range;

use futures::stream::{self, Stream};
use tokio::sync::mpsc::UnboundedReceiver;

/// `Site` gives the case its own copy of tokio's code too.
pub type Receiver<Site> = UnboundedReceiver<(u64, PhantomData<Site>)>;

/// A 256-byte item.
pub type Large = [u64; 32];

/// The length of the inner one of the nested loops.
pub const COLUMNS: u64 = 10;

/// The filter looks at this many numbers for each that it keeps.
pub const CANDIDATES: u64 = 4;

/// Keeps one in four, in a pattern that the optimiser cannot skip through.
#[inline]
pub fn keeps(n: u64) -> bool {
    n.wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 62 == 0
}

/// The numbers below `count`, from a stream that is never pending.
#[allow(clippy::extra_unused_type_parameters, reason = "`Site` only asks for a copy of the code")]
pub fn ready_input<Site>(count: u64) -> impl Stream<Item = u64> + Unpin {
    stream::iter(0..count)
}

#[inline]
pub fn large(n: u64) -> Large {
    [n; 32]
}

/// A range that is not empty, seen as a balanced binary tree with a node for each number.
pub struct Tree(Range<u64>);

impl Tree {
    pub fn new(count: u64) -> Tree {
        Tree::of(0..count).expect("a tree has a node")
    }

    #[inline]
    fn of(numbers: Range<u64>) -> Option<Tree> {
        (!numbers.is_empty()).then_some(Tree(numbers))
    }

    /// The left subtree, the root and the right subtree.
    #[inline]
    pub fn split(self) -> (Option<Tree>, u64, Option<Tree>) {
        let Range { start, end } = self.0;
        let root = start + (end - start) / 2;
        (Tree::of(start..root), root, Tree::of(root + 1..end))
    }
}

/// A walk in order, with an explicit stack.
pub struct Walk {
    next: Option<Tree>,
    stack: Vec<(u64, Option<Tree>)>,
}

impl Walk {
    pub fn new(count: u64) -> Self {
        Walk { next: Tree::of(0..count), stack: Vec::new() }
    }

    #[inline(always)]
    pub fn step(&mut self) -> Option<u64> {
        while let Some(tree) = self.next.take() {
            let (left, root, right) = tree.split();
            self.stack.push((root, right));
            self.next = left;
        }
        let (root, right) = self.stack.pop()?;
        self.next = right;
        Some(root)
    }
}

/// Defines `depth_1` and `depth_8` from the peer's `layer`, which outputs 0 and then delegates.
macro_rules! delegation {
    ($output:ty) => {
        pub fn depth_1<Site>(count: u64) -> $output {
            layer(move || one_loop::<[Site; 1]>(count))
        }

        pub fn depth_8<Site>(count: u64) -> $output {
            let inner = move || layer(move || layer(move || one_loop::<[Site; 8]>(count)));
            let middle = move || layer(move || layer(move || layer(inner)));
            layer(move || layer(move || layer(middle)))
        }
    };
}

/// For peers that delegate by lending their yielder: seven futures, one inside the other, each of
/// which outputs 0 and then awaits the next.
macro_rules! seven_layers {
    ($out:ident, $innermost:expr) => {
        seven_layers!($out, $innermost, 1 2 3 4 5 6 7)
    };
    ($out:ident, $inner:expr, $_layer:tt $($rest:tt)*) => {
        seven_layers!($out, async { $out.yield_(0).await; $inner.await }, $($rest)*)
    };
    ($out:ident, $outermost:expr,) => {
        $outermost
    };
}

/// For the same peers: `walk`, an `async fn` that boxes its calls to itself.
macro_rules! lending_walk {
    ($yielder:ty) => {
        async fn walk<Site>(out: $yielder, tree: Tree) {
            let (left, root, right) = tree.split();
            if let Some(left) = left {
                Box::pin(walk::<Site>(out, left)).await;
            }
            out.yield_(root).await;
            if let Some(right) = right {
                Box::pin(walk::<Site>(out, right)).await;
            }
        }
    };
}

pub(crate) use {delegation, lending_walk, seven_layers};
