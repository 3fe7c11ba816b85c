//! The finder's findings, as the command gives them.

use crate::project::{Project, manifest};

/// One line, whose loop spins once its channel has closed. The check refuses it too.
const CLOSED: &str = "loop { match rx.recv().await { Some(job) => run(job), None => {} } }";

fn worker(body: &str) -> String {
    format!("async fn work(mut rx: tokio::sync::mpsc::Receiver<Job>) {{\n{body}\n}}\n")
}

#[test]
fn a_spin_names_its_rule_and_fails_the_run_if_that_is_denied() {
    let project = Project::new(&[("a.rs", &worker(CLOSED))]);
    assert_eq!(project.found(&["a.rs"]), ["2 warning closed-channel"]);
    assert_eq!(project.run(&["a.rs"]).code, Some(0));
    let run = project.run(&["a.rs", "-Dclosed-channel"]);
    assert_eq!(run.code, Some(1));
    for part in
        ["in this loop", "--explain closed-channel`", "`// gml: allow(closed-channel) reason`"]
    {
        assert!(run.stdout.contains(part), "no {part:?} in {}", run.stdout);
    }
    assert_eq!(run.summary(), "gml: 1 finding; checked 1 loop in 1 file");
}

#[test]
fn a_spin_stands_in_for_the_checks_refusal_at_the_higher_level() {
    let project = Project::new(&[("a.rs", &worker(CLOSED))]);
    for (flags, expected) in [
        (&["-Dunguarded"][..], &["2 error closed-channel"][..]),
        (&["-Dclosed-channel", "-Wunguarded"], &["2 error closed-channel"]),
        (&["-Wclosed-channel"], &["2 warning closed-channel"]),
        (&["-Wclosed-channel", "-Dunguarded"], &["2 error closed-channel"]),
        (&["-Aclosed-channel", "-Dunguarded"], &["2 error unguarded"]),
        (&["-Aclosed-channel"], &[]),
    ] {
        assert_eq!(project.found(&[&["a.rs"], flags].concat()), expected, "{flags:?}");
    }
}

#[test]
fn comments_and_total_accept_a_spin() {
    let accepted = [
        worker(&format!("// gml: allow(closed-channel) a sender is leaked\n'jobs: {CLOSED}")),
        worker(&format!("{CLOSED} // gml: allow(closed-channel)")),
        worker(&format!("// gml: total\n{CLOSED}")),
        worker(&format!("#[total] {CLOSED}")),
        worker(&format!("stream! {{\n// gml: allow(closed-channel)\n{CLOSED} }};")),
        format!("// gml: allow(closed-channel)\n{}", worker(CLOSED)),
    ];
    let project = Project::new(&[]);
    for (index, text) in accepted.iter().enumerate() {
        project.write(&format!("{index}.rs"), text);
    }
    for flags in [&["."][..], &[".", "-Dunguarded"], &[".", "-Aclosed-channel", "-Aunguarded"]] {
        assert_eq!(project.flagged(flags), [""; 0], "{flags:?}");
    }

    project.write("0.rs", worker(&format!("// gml: allow(hot-retry)\n{CLOSED}")));
    assert_eq!(project.found(&["0.rs"]), ["2 warning unused-allow", "3 warning closed-channel"]);
}

#[test]
fn a_callee_is_followed_and_shown_wherever_it_is() {
    let inbox = "\u{feff}pub async fn next_job(rx: &mut tokio::sync::mpsc::Receiver<Job>) -> Option<Job> {\n\
                 rx.recv().await\n}";
    let project = Project::new(&[
        ("Cargo.toml", "[workspace]\nmembers = [\"*\"]"),
        ("app/Cargo.toml", &manifest("app")),
        ("app/src/lib.rs", &worker(&CLOSED.replace("rx.recv()", "inbox::next_job(&mut rx)"))),
        ("inbox/Cargo.toml", &manifest("inbox")),
        ("inbox/src/lib.rs", inbox),
    ]);
    let [found] = &project.json(&[])[..] else { panic!("{:?}", project.run(&[])) };
    let in_callee = found.message.spans.iter().find(|span| span.file_name.starts_with("inbox"));
    let span = in_callee.unwrap_or_else(|| panic!("{}", found.message));
    assert!(inbox[span.byte_start as usize..span.byte_end as usize].contains("recv"), "{span:?}");
    assert!(found.message.rendered.as_ref().unwrap().contains("rx.recv().await"));

    assert_eq!(project.json(&["-p", "app"]), std::slice::from_ref(found));
    assert_eq!(project.json(&["inbox", "app"]), std::slice::from_ref(found));
    assert_eq!(project.flagged(&["-p", "inbox"]), [""; 0]);
}

#[test]
fn a_manifest_can_say_that_a_call_waits() {
    let body = "loop { if let Err(error) = listener.accept().await { log_and_rest(error); } }";
    let text = format!("async fn serve(listener: tokio::net::TcpListener) {{ {body} }}");
    let project = Project::new(&[("Cargo.toml", &manifest("p")), ("src/lib.rs", &text)]);
    assert_eq!(project.found(&[]), ["1 error failed-accept"]);
    project
        .write("Cargo.toml", manifest("p") + "[package.metadata.gml]\nwaits = [\"log_and_rest\"]");
    assert_eq!(project.found(&[]), [""; 0]);
}

#[test]
fn a_spin_is_found_in_repaired_code_and_in_other_crates_macros() {
    let texts = [
        format!("---\n---\n{}", worker(CLOSED)),
        worker(&format!("let f: Box<Fn(u8)> = g(); {CLOSED}")),
        worker(&format!("let s = async gen move {{ {CLOSED} }};")),
        worker(&format!("EventStream! {{ {CLOSED} }}")),
        format!("paste! {{ {} }}", worker(CLOSED).replace("work", "[<work _hard>]")),
    ];
    let project = Project::new(&[]);
    for text in texts {
        project.write("a.rs", &text);
        let line = text.lines().position(|line| line.contains(CLOSED)).unwrap() + 1;
        assert_eq!(
            project.found(&["a.rs", "-Dclosed-channel"]),
            [format!("{line} error closed-channel")],
            "{text}"
        );
    }
}

#[test]
fn of_two_packages_with_one_name_the_callee_is_the_callers_own() {
    let caller = "mod inbox;\n".to_owned()
        + &worker(&CLOSED.replace("rx.recv()", "inbox::next_job(&mut rx)"));
    let project = Project::new(&[]);
    for (folder, body) in [("new", "Some(rx.recv().await.unwrap())"), ("old", "rx.recv().await")] {
        let callee =
            format!("pub async fn next_job(rx: &mut Receiver<Job>) -> Option<Job> {{ {body} }}");
        project.write(&format!("{folder}/Cargo.toml"), manifest("app"));
        project.write(&format!("{folder}/src/lib.rs"), &caller);
        project.write(&format!("{folder}/src/inbox.rs"), callee);
    }
    assert_eq!(project.flagged(&["."]), ["old/src/lib.rs"]);
}
