//! Each file is named for its one mistake. `TRYBUILD=overwrite` rewrites the expected errors.

#[test]
fn errors_that_the_macro_reports() {
    trybuild::TestCases::new().compile_fail("tests/ui/*.rs");
}

#[test]
#[rustversion::attr(not(stable(1.95)), ignore = "rustc's wording changes between releases")]
fn errors_that_rustc_reports() {
    trybuild::TestCases::new().compile_fail("tests/ui/rustc/*.rs");
}
