//! The manual. Its reference for the language is on the page of [`gml!`](crate::gml).
//!
//! These modules hold no code, and exist only in the documentation.

/// A page of `docs/` as a module. Its links to other pages are defined anew here, and the first
/// definition of a link wins.
macro_rules! pages {
    ($($name:ident = $file:literal, $summary:literal;)*) => {$(
        #[doc = $summary]
        ///
        /// [async-stream]: crate::manual::async_stream
        /// [cargo-gml]: crate::manual::cargo_gml
        /// [dialogues]: crate::manual::dialogues
        /// [errors]: crate::manual::errors
        /// [inferred]: crate::manual::inferred_guards
        /// [language]: crate::gml
        /// [monads]: crate::manual::monads
        /// [pauses]: crate::manual::pauses
        ///
        #[doc = include_str!(concat!("../docs/", $file))]
        pub mod $name {}
    )*};
}

pages! {
    guide = "guide.md", "Start here: which macro to use, and one example that grows.";
    inferred_guards = "inferred-guards.md", "What guards a lap of ordinary async code.";
    pauses = "pauses.md", "Where a loop hands control to the executor, and what that means for it.";
    errors = "errors.md", "Each error, with its fixes.";
    async_stream = "async-stream.md", "The one-line change from async-stream, and what differs.";
    cargo_gml = "cargo-gml.md", "The command that checks a whole workspace.";
    dialogues = "dialogues.md", "Bodies that ask and are answered: a protocol written once, with no I/O.";
    monads = "monads.md", "All outcomes of a protocol, bisimilarity, and monads of your own.";
    paper = "paper.md", "The paper's syntax beside gml's, and where each of its rules is.";
}

/// Compiles the code in the other pages.
#[cfg(doctest)]
mod others {
    #[doc = include_str!("../README.md")]
    struct Readme;
    #[doc = include_str!("../docs/architecture.md")]
    struct Architecture;
}
