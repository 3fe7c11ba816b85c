//! Each file in `ui` is named for its one mistake. `TRYBUILD=overwrite` rewrites the expected errors.

#[test]
fn bad_programs_get_their_errors() {
    trybuild::TestCases::new().compile_fail("tests/ui/*.rs");
}
