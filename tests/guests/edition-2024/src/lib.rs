//! Every form of gml in a crate that tolerates no warning. Editions 2021 and 2024 share this source.
#![cfg(test)]
#![forbid(unsafe_code)]
#![deny(warnings, let_underscore, nonstandard_style, unused)]
#![deny(rust_2018_idioms)]
#![deny(
    ambiguous_negative_literals,
    closure_returning_async_block,
    deprecated_in_future,
    deref_into_dyn_supertrait,
    ffi_unwind_calls,
    impl_trait_redundant_captures,
    macro_use_extern_crate,
    meta_variable_misuse,
    missing_copy_implementations,
    missing_debug_implementations,
    missing_docs,
    redundant_imports,
    redundant_lifetimes,
    single_use_lifetimes,
    trivial_casts,
    trivial_numeric_casts,
    unit_bindings,
    unnameable_types,
    unreachable_pub,
    unstable_features,
    unused_import_braces,
    unused_lifetimes,
    unused_macro_rules,
    unused_qualifications,
    unused_results,
    variant_size_differences
)]
#![deny(clippy::all, clippy::pedantic, clippy::nursery)]

mod attribute;
mod drop_order;
mod monad_forms;
mod own_warnings;
mod paper_forms;
mod rust_forms;
