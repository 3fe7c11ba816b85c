//! The finder behind `cargo gml`. Depend on that, not on this crate.
#![forbid(unsafe_code)]

use std::ops::Range;
use std::path::PathBuf;

use gml_syntax::finding::Finding;

/// What the finder keeps of one file. It holds no tokens, so it can go to another thread.
pub struct Tree;

/// Reads a file. Without `with_tests`, its test code is left out.
pub fn read(_file: &syn::File, _with_tests: bool) -> Tree {
    Tree
}

/// One file of a workspace.
pub struct File {
    pub tree: Tree,
    /// The name of its package. Calls are looked up there first.
    pub package: String,
    /// Its stem and folders name the module, for calls such as `net::connect()`.
    pub path: PathBuf,
    /// The project's own names for calls that always wait, for the loops of this file.
    pub waits: Vec<String>,
}

/// The files, with an index of what they define. Threads can share it.
pub struct Workspace;

impl Workspace {
    /// The order of the files numbers them, and has no other effect.
    pub fn new(_files: Vec<File>) -> Self {
        Workspace
    }

    /// Looks for spins in the loops of one file.
    pub fn examine(&self, _file: usize) -> Report {
        Report::default()
    }
}

/// What one file's loops have shown.
#[derive(Default)]
pub struct Report {
    /// In the order of their loops.
    pub spins: Vec<Spin>,
    /// How many loops were examined.
    pub loops: usize,
    /// How many of those used up their budget, and so may hide a spin.
    pub exhausted: usize,
}

/// A cause that lasts, and a lap that repeats under it.
pub struct Spin {
    pub rule: &'static Rule,
    /// Its `place` and `in_loop` are in the examined file. Its labels may be in a callee's.
    pub finding: Finding<Place>,
    /// The byte of the loop's label, or of its keyword if it has none.
    pub loop_start: usize,
}

/// Bytes of a file, as `Span::byte_range` counts them.
#[derive(Clone, PartialEq, Eq, Debug)]
pub struct Place {
    /// An index into the files of the [`Workspace`].
    pub file: usize,
    pub bytes: Range<usize>,
}

/// A kind of spin, with the text that explains it. The prose is Markdown.
pub struct Rule {
    /// As flags and comments spell it, such as `closed-channel`.
    pub name: &'static str,
    /// Whether a finding is an error unless the user says otherwise. If not, it is a warning.
    pub is_denied_by_default: bool,
    /// One sentence on what it finds.
    pub finds: &'static str,
    /// Why that is bad.
    pub why: &'static str,
    /// Rust items that have such a spin.
    pub bug: &'static str,
    /// The same items without it.
    pub fix: &'static str,
    /// When the rule is silent, and when it is wrong.
    pub limits: &'static str,
}

/// The finder's rules, in the manual's order.
pub static RULES: &[&Rule] = &[];
