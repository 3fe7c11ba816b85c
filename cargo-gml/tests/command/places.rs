//! Lines, columns and byte offsets, and files that have to be skipped.

use cargo_metadata::diagnostic::DiagnosticLevel;

use crate::project::{CLEAN, Project, SPIN};

#[test]
fn places_are_right_however_the_file_is_saved() {
    let code = "async fn größe() {\n\tloop {\n\t\tif 名前(\"🦀\") { continue; }\n\t\tsleep(d).await;\n\t}\n}";
    let starts = [
        "",
        "#!/usr/bin/env rün 'it\n",
        "#![allow(unused)]\n",
        "#! /**/ [allow(unused)]\n",
        "#!/usr/bin/env cargo\n---cargo\nname = 'é\n---\n",
    ];
    for start in starts {
        for (mark, ending) in [("", "\n"), ("\u{feff}", "\n"), ("", "\r\n"), ("\u{feff}", "\r\n")] {
            let text = format!("{mark}{start}{code}").replace('\n', ending);
            let project = Project::for_check(&[("größe 1.rs", &text)]);
            let [found] = &project.json(&["."])[..] else { panic!("not one finding: {text:?}") };
            let (span, line) = (&found.message.spans[0], 3 + start.lines().count());
            assert_eq!(&text[span.byte_start as usize..span.byte_end as usize], "continue");
            assert_eq!((span.line_start, span.column_start, span.column_end), (line, 16, 24));
            assert_eq!(span.text[0].text, "\t\tif 名前(\"🦀\") { continue; }");
            let rendered = found.message.rendered.as_ref().unwrap();
            assert!(rendered.contains(&format!("größe 1.rs:{line}:16")), "{rendered}");
        }
    }
}

#[test]
fn a_byte_order_mark_takes_bytes_but_no_column() {
    let project = Project::for_check(&[("a.rs", &format!("\u{feff}{SPIN}"))]);
    let span = &project.json(&["a.rs"])[0].message.spans[0];
    let offset = SPIN.find("continue").unwrap();
    assert_eq!((span.byte_start as usize, span.column_start), (offset + 3, offset + 1));
}

#[test]
fn a_bad_file_is_named_and_the_rest_are_checked() {
    let cases: [(&[u8], &str, usize); 7] = [
        (b"\nfn g() { let = 1; }", "does not parse", 2),
        (b"\nfn f() {", "does not parse", 2),
        (b"\n\nfn f(\"", "does not parse", 3),
        (b"\r\nstruct\r\n", "does not parse", 2),
        (b"#!/bin/sh\n\xc2\xa7", "does not parse", 2),
        (b"f\0n\0", "not UTF-8", 1),
        (b"\xff\xfef\0n\0", "not UTF-8", 1),
    ];
    for (bytes, reason, line) in cases {
        let project = Project::for_check(&[("good.rs", SPIN)]);
        project.write("bad.rs", bytes);
        let [warning, finding] = &project.json(&["."])[..] else { panic!("{bytes:?}") };
        let (warning, span) = (&warning.message, &warning.message.spans[0]);
        assert_eq!(warning.level, DiagnosticLevel::Warning);
        assert!(warning.message.contains(reason), "{warning}");
        assert_eq!((&*span.file_name, span.line_start), ("bad.rs", line), "{warning}");
        assert_eq!(finding.message.spans[0].file_name, "good.rs");

        project.write("good.rs", CLEAN);
        let run = project.run(&["."]);
        assert_eq!(run.code, Some(0));
        assert!(run.stdout.contains("bad.rs") && run.summary().ends_with("skipped 1 file"));
        assert_eq!(project.run(&["bad.rs"]).code, Some(2));
    }
}

#[test]
fn empty_files_are_clean() {
    let project = Project::for_check(&[("a.rs", ""), ("b.rs", "\u{feff}"), ("c.rs", "#!/bin/run")]);
    assert_eq!(project.run(&["."]).stdout, "gml: 0 findings; checked 0 loops in 3 files\n");
}
