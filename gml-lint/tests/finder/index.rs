//! Finding callees across files and packages.

use gml_lint::{File, Workspace, read};

use crate::workspace;

const WAITS: &str = "pub async fn fetch() -> Result<u8> { sleep(PAUSE).await; get().await }";
const FAILS: &str = "pub async fn fetch() -> Result<u8> { get().await }";

fn retry(imports: &str, call: &str) -> String {
    format!("{imports} async fn run(client: Client) {{ while {call}.await.is_err() {{}} }}")
}

/// The headlines for the first file, which must be the same in whatever order the files come.
fn headlines(files: &[(&str, &str, &str)]) -> Vec<String> {
    let in_order = |order: &[usize]| {
        let first = order.iter().position(|it| *it == 0).unwrap();
        let report =
            workspace(&order.iter().map(|it| files[*it]).collect::<Vec<_>>()).examine(first);
        report.spins.into_iter().map(|spin| spin.finding.headline).collect::<Vec<_>>()
    };
    let (mut order, mut random) = (Vec::from_iter(0..files.len()), fastrand::Rng::with_seed(1));
    let expected = in_order(&order);
    for _ in 0..5 {
        random.shuffle(&mut order);
        assert_eq!(in_order(&order), expected);
    }
    expected
}

#[test]
fn a_path_picks_one_of_two_functions_of_a_name() {
    let cases = [
        ("", "slow::fetch()", 0),
        ("", "crate::quick::fetch()", 1),
        ("use crate::slow::fetch;", "fetch()", 0),
        ("use crate::quick::{self as q};", "q::fetch()", 1),
        ("use other_crate::fetch as get_it;", "get_it()", 0),
        ("use other_crate::prelude::*;", "fetch()", 0),
        ("", "facade::fetch()", 0),
    ];
    for (imports, call, spins) in cases {
        let files = [
            ("demo", "src/lib.rs", &*retry(imports, call)),
            ("demo", "src/slow/mod.rs", WAITS),
            ("demo", "src/quick.rs", FAILS),
            ("other-crate", "src/net.rs", WAITS),
            ("facade", "src/lib.rs", "pub use other_crate::net::fetch;"),
        ];
        assert_eq!(headlines(&files).len(), spins, "{imports} {call}");
    }
}

#[test]
fn a_method_is_found_through_fields_aliases_and_constructors() {
    let library = "
        pub struct Client { slow: Arc<Mutex<Handle>>, quick: Option<Link<Quick>> }
        pub struct Link<T> { inner: T }
        pub struct Slow;
        pub struct Quick;
        type Handle = Link<Slow>;
        impl Slow {
            pub fn new() -> io::Result<Self> { todo!() }
            async fn fetch(&self) -> Result<u8> { sleep(PAUSE).await; get().await }
        }
        impl Quick { async fn fetch(&self) -> Result<u8> { get().await } }";
    let cases = [
        ("client.slow.lock().await.inner.fetch()", 0),
        ("client.quick.as_ref().unwrap().inner.fetch()", 1),
        ("Slow::new()?.fetch()", 0),
    ];
    for (call, spins) in cases {
        let user = retry("use library::{Client, Slow};", call);
        let found = headlines(&[("demo", "src/lib.rs", &user), ("library", "src/lib.rs", library)]);
        assert_eq!(found.len(), spins, "{call}");
        assert!(found.iter().all(|it| it.contains("`get` fails")));
    }
}

#[test]
fn any_implementation_of_a_trait_may_hold_the_cause() {
    let user = retry("trait Client { async fn fetch(&self) -> Result<u8>; }", "client.fetch()");
    let implement = |name: &str, body: &str| {
        format!("impl Client for {name} {{ async fn fetch(&self) -> Result<u8> {{ {body} }} }}")
    };
    let (slow, other) = (
        implement("Slow", "sleep(PAUSE).await; get().await"),
        implement("Other", "tick.tick().await; Ok(1)"),
    );
    let quick = implement("Quick", "get().await");
    let with = |second: &str| {
        headlines(&[
            ("demo", "src/lib.rs", &user),
            ("demo", "src/a.rs", &slow),
            ("demo", "src/b.rs", second),
        ])
    };
    assert_eq!((with(&other).len(), with(&quick).len()), (0, 1));
}

#[test]
fn the_projects_own_waits_are_believed() {
    let spins = |call: &str, waits: &[&str]| {
        let tree = read(&syn::parse_file(&retry("", call)).unwrap(), false);
        let waits = waits.iter().map(|it| it.to_string()).collect();
        Workspace::new(vec![File {
            tree,
            package: "demo".into(),
            path: "src/lib.rs".into(),
            waits,
        }])
        .examine(0)
        .spins
        .len()
    };
    assert_eq!(spins("client.fetch()", &[]), 1);
    assert_eq!(spins("client.fetch()", &["fetch"]), 0);
    assert_eq!(spins("client.fetch()", &["Client::fetch"]), 0);
    assert_eq!(spins("client.fetch()", &["Other::fetch"]), 1);
    assert_eq!(spins("net::fetch()", &["net::fetch"]), 0);
}

#[test]
fn firmware_may_poll_and_halt() {
    let code = "fn main() { start(); while !READY.load(SeqCst) {} loop {} }";
    assert_eq!(headlines(&[("demo", "src/main.rs", code)]).len(), 2);
    assert_eq!(
        headlines(&[("demo", "src/main.rs", code), ("demo", "src/lib.rs", "#![no_std]")]).len(),
        0
    );
}

#[test]
fn a_crate_with_a_feature_for_std_is_no_firmware() {
    let code = "fn wait() { while !READY.load(SeqCst) {} }";
    for (root, findings) in [
        (r#"#![cfg_attr(not(feature = "std"), no_std)]"#, 1),
        (r#"#![no_std] #[cfg(feature = "os")] extern crate std;"#, 1),
        ("#![no_std] #[cfg(test)] extern crate std;", 0),
        ("#![cfg_attr(not(test), no_std)]", 0),
    ] {
        let found = headlines(&[("demo", "src/wait.rs", code), ("demo", "src/lib.rs", root)]);
        assert_eq!(found.len(), findings, "{root}");
    }
}

#[test]
fn a_package_of_benchmarks_may_poll() {
    let code = "fn wait() { while !READY.load(SeqCst) { thread::yield_now() } }";
    assert_eq!(headlines(&[("queue", "src/lib.rs", code)]).len(), 1);
    assert_eq!(headlines(&[("queue-bench", "src/lib.rs", code)]).len(), 0);
}

#[test]
fn tests_are_read_only_when_asked_for() {
    let file =
        syn::parse_file(&format!("#[cfg(test)] mod tests {{ {} }}", retry("", "get()"))).unwrap();
    let loops = [false, true].map(|with_tests| {
        let file = File {
            tree: read(&file, with_tests),
            package: "demo".into(),
            path: "lib.rs".into(),
            waits: vec![],
        };
        Workspace::new(vec![file]).examine(0).loops
    });
    assert_eq!(loops, [0, 1]);
}
