//! Measures `cargo gml` on public code.

fn main() {}
