//! The files in `tests/loops`. A comment `//~ rule` marks the line that each finding points at.

use std::fs;
use std::path::{Path, PathBuf};

use crate::examine;

pub fn files_in(folder: &str) -> Vec<(PathBuf, String)> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/loops").join(folder);
    let mut paths: Vec<_> =
        fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).collect();
    paths.sort();
    assert!(!paths.is_empty());
    paths.into_iter().map(|path| (path.clone(), fs::read_to_string(path).unwrap())).collect()
}

/// Compares each file's findings with its marks, and gives how many marks each has.
fn check(folder: &str) -> Vec<usize> {
    let (mut differences, mut counts) = (Vec::new(), Vec::new());
    for (path, text) in files_in(folder) {
        let marks = text.lines().zip(1..).flat_map(|(line, number)| {
            line.split("//~ ").skip(1).map(move |rule| (number, rule.trim()))
        });
        let expected: Vec<_> = marks.collect();
        let report = examine(&text);
        let line = |offset: usize| text[..offset].matches('\n').count() + 1;
        let mut found: Vec<_> = report
            .spins
            .iter()
            .map(|it| (line(it.finding.place.bytes.start), it.rule.name))
            .collect();
        found.sort();
        let missing = expected.iter().filter(|it| !found.contains(it)).map(|it| ("missing", it));
        let extra = found.iter().filter(|it| !expected.contains(it)).map(|it| ("unexpected", it));
        differences.extend(
            missing
                .chain(extra)
                .map(|(how, (line, rule))| format!("{}:{line}: {how} {rule}", path.display())),
        );
        assert!(
            found.len() == expected.len() || !differences.is_empty(),
            "{} has a finding twice",
            path.display()
        );
        assert!(
            report.loops > 0 && report.exhausted == 0,
            "{} is not examined in full",
            path.display()
        );
        counts.push(expected.len());
    }
    assert!(differences.is_empty(), "\n{}", differences.join("\n"));
    counts
}

#[test]
fn each_spin_is_reported() {
    assert!(!check("spins").contains(&0));
}

#[test]
fn no_sound_loop_is_reported() {
    assert!(check("quiet").iter().all(|marks| *marks == 0));
}
