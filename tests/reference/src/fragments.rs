//! Code with the fragments of a `macro_rules!` in every position, for rustc to give the meaning of.
//!
//! Each fragment has a loose operator, so it would mean something else if it lost its invisible brackets.
//! What the code calls is in the module `fragments` of `gml-conformance`.

use fastrand::Rng;

use crate::sampling::{percent, pick};

/// Each variable of the macro, with what it may be given. An `$e` is a small positive constant.
#[rustfmt::skip]
const VARIABLES: [(&str, &[&str]); 9] = [
    ("$e:expr", &["1 + 1", "4 - 1", "1 << 1", "1 | 2", "7 & 3", "7 % 4", "2u8 as i64", "-1 + 3", "if true { 1 } else { 2 } + 1"]),
    ("$n:expr", &["1 + 1", "4 - 1", "1 << 1", "1 | 2", "2u8 as usize"]),
    ("$c:expr", &["true || false", "false && true", "1 < 2", "true ^ true", "!false | true"]),
    ("$f:expr", &["|x: i64| x + 1", "move |x: i64| -x"]),
    ("$r:expr", &["0..3i64", "1i64..=2"]),
    ("$l:literal", &["-2i64", "2i64"]),
    ("$p:pat", &["1 | 2", "2..=3", "0 | 3..", "_"]),
    ("$t:ty", &["dyn Send + Sync", "[u8; 1 + 2]", "fn() -> u8", "dyn Fn() -> u8 + Send"]),
    ("$b:block", &["{ 1 + 1 }", "{ let x = 2; x }"]),
];

/// Numbers, where each `E` is a number again.
#[rustfmt::skip]
const NUMBERS: &[&str] = &[
    "$e * 2", "9 - $e", "-$e", "!$e", "$e * $e", "i64::from($e as u8)", "$l.abs()", "$l.pow(2)", "3 - $l",
    "[0u8; $n * 2].len() as i64", "size::<[u8; $n * 2]>()", "constant::<{ $e * 2 }>()", "const { $e * 2 }",
    "vec![0u8; $n * 2].len() as i64", "size::<&$t>()", "size::<Option<*const $t>>()", "$f(E)", "$r.sum::<i64>()",
    "i64::from(!$c)", "i64::from($c && false)", "i64::from(matches!($e * 2, 4))", "2 * $b",
    "match E { x @ $p => x + 100, _ => 0 }", "match &(E) { &$p => 1, _ => 0 }", "match -2 { $l..=5 => 1, _ => 0 }",
    "match 4 { x if x == $e * 2 => 1, _ => 0 }", "if let Some($p) = Some(E) { 1 } else { 0 }",
    "if $c && false { E } else { E }", "(|| E)()", "(|x: [u8; $n * 2]| x.len() as i64)(Default::default())",
    "async { E }.await", "expression!(E)", "tokens!(E)", "format!(\"{}\", E).len() as i64", "(E) + (E)", "[E, E][1]",
];

/// Statements, where `OUT` outputs a number.
#[rustfmt::skip]
const STATEMENTS: &[&str] = &[
    "OUT(E);", "let x: i64 = E; OUT(x);", "expression!(OUT(E));", "tokens! { let x = E; OUT(x + (E)); }",
    "expression!({ OUT(E); OUT(E) });", "assert!({ OUT(E); $c || true }, \"{}\", E);",
    "const K: i64 = $e * 2; OUT(K);", "static S: [u8; $n * 2] = [0; $n * 2]; OUT(S.len() as i64);",
    "fn inner() -> i64 { $e * 2 } OUT(inner());", "type A = [u8; $n * 2]; OUT(size::<A>());",
    "enum D { V = $e as isize * 2 } OUT(D::V as i64);", "struct W<'a>(&'a $t, [u8; $n * 2]); OUT(size::<W>());",
    "let x: [u8; $n * 2] = Default::default(); OUT(x.len() as i64);", "let x: Option<&$t> = None; OUT(size_of_val(&x) as i64);",
    "for x in $r.rev() { OUT(x * $e); }", "for x in 0..$e * 2 { OUT(x); }", "let mut x = 0; while x < $e * 2 { OUT(x); x += $e; }",
    "while $c && false { OUT(0); break; } OUT(E);", "if !$c { OUT(E); } else { OUT(-1); }",
    "match E { x @ $p => OUT(x), _ => OUT(-1) }", "'found: { let (x @ $p) = $e * 1 else { OUT(-1); break 'found }; OUT(x); }",
    "let x = loop { OUT(0); break $e * 2 }; OUT(x);", "macro_rules! own { () => { OUT($e * 2) } } own!();",
];

/// The statements of a macro's rule, and a call to that macro.
pub struct Sample {
    statements: String,
    pub arguments: String,
}

impl Sample {
    /// The left side of the rule.
    pub fn matcher(&self) -> String {
        VARIABLES.map(|(variable, _)| variable).join(", ")
    }

    /// The statements, with `output` before the parentheses of each number that they output.
    pub fn statements(&self, output: &str) -> String {
        self.statements.replace("OUT", output)
    }
}

pub fn generate(seed: u64) -> Sample {
    let rng = &mut Rng::with_seed(seed);
    let arguments =
        VARIABLES.map(|(_, choices)| *pick(rng, choices).expect("a fragment")).join(", ");
    let mut statement =
        || format!("{{ {} }} ", fill(pick(rng, STATEMENTS).expect("a statement"), 2, true, rng));
    Sample { statements: (0..4).map(|_| statement()).collect(), arguments }
}

/// Puts a number in place of each `E`.
fn fill(template: &str, depth: usize, may_await: bool, rng: &mut Rng) -> String {
    let may_await = may_await && !template.contains("|| E");
    let mut parts = template.split('E');
    let mut text = parts.next().unwrap_or_default().to_owned();
    for part in parts {
        let may_nest = depth > 0 && percent(rng, 70);
        let fits = |number: &&str| {
            (may_nest || !number.contains('E')) && (may_await || !number.contains("await"))
        };
        let choices: Vec<_> = NUMBERS.iter().copied().filter(fits).collect();
        let number =
            fill(pick(rng, &choices).expect("a number"), depth.saturating_sub(1), may_await, rng);
        text += &(number + part);
    }
    text
}
