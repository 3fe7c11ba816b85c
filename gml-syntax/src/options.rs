//! What the checker has to be told by its front end.

use proc_macro2::Span;

/// How a front end sees the source.
#[derive(Clone, Copy)]
pub struct Options<'a> {
    /// The line of a token, if the front end knows it. Messages leave out the lines that it does not.
    pub line_of: &'a dyn Fn(Span) -> Option<usize>,
    /// Whether a comment accepts the loop that starts at this token, as `#[total]` would. Only a
    /// front end that reads files has comments, and its messages then offer one.
    pub comment_accepts: Option<&'a dyn Fn(Span) -> bool>,
    /// Among items: whether to pass over the code that has this attribute, such as `#[test]`.
    pub skips: &'a dyn Fn(&syn::Meta) -> bool,
}

impl Default for Options<'_> {
    fn default() -> Self {
        Options { line_of: &|_| None, comment_accepts: None, skips: &|_| false }
    }
}
