//! The checker behind `gml-lang` and `cargo gml`. Depend on those, not on this crate.
#![forbid(unsafe_code)]

extern crate proc_macro;

pub mod check;
pub mod flow;
pub mod lower;
pub mod mistake;
pub mod parse;
pub mod syntax;
pub mod tokens;
mod walk;
