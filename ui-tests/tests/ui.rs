//! Each file is named for its one mistake. `TRYBUILD=overwrite` rewrites the expected errors.

#[test]
fn errors_that_the_macro_reports() {
    trybuild::TestCases::new().compile_fail("tests/ui/*.rs");
}

#[rustversion::attr(not(stable(1.95)), ignore = "rustc's wording changes between releases")]
#[test]
fn errors_that_rustc_reports() {
    trybuild::TestCases::new().compile_fail("tests/ui/rustc/*.rs");
}

#[test]
fn the_readme_shows_a_real_error() {
    let readme = include_str!("../../README.md");
    let error = include_str!("ui/continue_skips_yield.stderr");
    assert!(readme.contains(include_str!("ui/continue_skips_yield.rs")));
    assert!(readme.contains(&error.replace("tests/ui/continue_skips_yield.rs", "src/main.rs")));
}
