//! From syn's tree to the finder's.

mod body;
mod calls;
mod cfg;
mod control;
mod expressions;
mod items;
mod macros;
mod patterns;
mod select;
mod tokens;
mod types;

use proc_macro2::{Ident, Span};

use crate::tree::{Bytes, Name, Path, Tree};
use items::ItemReader;

/// Reads a file. Without `with_tests`, its test code is left out.
pub fn read(file: &syn::File, with_tests: bool) -> Tree {
    let mut reader = ItemReader::new(with_tests);
    reader.file(file);
    reader.finish()
}

fn name(ident: &Ident) -> Name {
    Name::from(ident.to_string().trim_start_matches("r#"))
}

fn path(path: &syn::Path) -> Path {
    path.segments.iter().map(|segment| name(&segment.ident)).collect()
}

fn last_name(path: &syn::Path) -> Name {
    path.segments.last().map(|segment| name(&segment.ident)).unwrap_or_default()
}

fn bytes(span: Span) -> Bytes {
    let range = span.byte_range();
    Bytes { start: range.start as u32, end: range.end as u32 }
}

fn has_attribute(attributes: &[syn::Attribute], name: &str) -> bool {
    attributes.iter().any(|attribute| gml_syntax::attributes::ends_with(&attribute.meta, name))
}
