//! The procedural macro behind `gml-lang`.
