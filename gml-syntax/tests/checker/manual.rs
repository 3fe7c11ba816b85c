//! The examples of `docs/inferred-guards.md` get the verdicts that the page says.

use super::{Level, level};

#[test]
fn each_example_passes_and_needs_the_line_that_it_marks() {
    let page = include_str!("../../../docs/inferred-guards.md");
    let mut marked = 0;
    for block in page.split("```rust\n").skip(1) {
        let code = block.split("```").next().unwrap();
        let shown = || code.lines().filter(|line| !line.starts_with("# "));
        let without = |mark| Vec::from_iter(shown().filter(|line| !line.contains(mark))).join("\n");
        assert_eq!(level(&(Vec::from_iter(shown()).join("\n"))), Level::Passes, "{code}");
        for (mark, expected) in
            [("line: an error", Level::Error), ("line: a warning", Level::Warning)]
        {
            if code.contains(mark) {
                assert_eq!(level(&without(mark)), expected, "{code}");
                marked += 1;
            }
        }
    }
    assert_eq!(marked, page.matches("// Without this line").count());
    assert!(marked > 0);
}
