//! A loop that spins, hidden in contexts that a parser might pass over.
//!
//! Whether it is plain Rust follows from how it was put together, so no parser has a say.

use fastrand::Rng;

use crate::sampling::{below, percent, pick};

/// What a context does to the code in its `@`.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Context {
    /// It runs there.
    Rust,
    Attribute,
    /// `fragment(..)` stands for the invisible brackets of an outer macro's `$e`.
    Fragment,
    /// An unknown macro may run it, whatever stands round it.
    Macro,
    /// A macro may take the closure apart, and must have if it holds a step.
    ClosureInMacro,
    /// It is in the rules of a macro that steps, or is given to one.
    OwnMacro,
    /// That macro makes the loop from parts.
    Assembled,
    /// It is no code of the body.
    Plain,
}

#[rustfmt::skip]
const CONTEXTS: [(Context, &[&str]); 7] = [
    (Context::Rust, &[
        "{ @ }", "f(a, @)", "{ let x: T = @; }", "if a { @ } else { b }", "match a { B => @, _ => c }", "[@; 2]",
        "S { a: @ }", "(a < b, @)", "&mut (@)", "'l: { @ }", "unsafe { @ }", "{ let Some(a) = b else { @ }; }",
        "vec![@]", "assert!(a, \"{}\", @)", "handle e in { @ } with { }", "select! { a = b => @, }",
        "(a < b, { @ })", "vec![a; @]", "handleit s of { s => { @ } }",
    ]),
    (Context::Attribute, &["{ #[allow(unused)] @; }", "{ #[cfg(a)] { @; } }", "{ #[instrument(type = 1)] let a = @; }", "f(#[cfg(a)] @)"]),
    (Context::Fragment, &["fragment(@)", "fragment({ @ })", "fragment(a + @)", "fragment(f(@))"]),
    (Context::Macro, &["m!(JUNK @ JUNK)", "m! { JUNK @ JUNK }", "a::m![JUNK @ JUNK]", "m!(JUNK { @ } JUNK)", "m!(JUNK (@))", "m!(JUNK [@])", "m!(@)"]),
    (Context::ClosureInMacro, &["m!(|| @)", "m!(a, move |x: T| { @ })"]),
    (Context::OwnMacro, &[
        "{ macro_rules! own { () => { yield 0; @ } } own!() }",
        "{ macro_rules! own { ($($t:tt)*) => { yield 0; $($t)* } } own!(@) }",
        "{ macro_rules! own { ($($v:expr),*) => { $(yield $v; @;)* } } own!(1) }",
        "{ macro_rules! step { () => { yield 0 } } macro_rules! own { () => { step!(); @ } } own!() }",
    ]),
    (Context::Plain, &[
        "f(|| @)", "f(async { @ })", "m!(async { @ })", "const { @ }", "{ fn g() { @ } }", "{ const C: T = @; }", "stringify!(@)",
        "[0; @]", "f::<{ @ }>()", "gml! { @ }", "{ #[a(@)] b; }",
    ]),
];

/// What may stand round code in a macro's arguments, none of which makes that code plain Rust.
#[rustfmt::skip]
const JUNK: &[&str] = &[
    "", "", "a", "a,", "a;", "a =>", "a =", "1", "\"s\"", "type: a,", "fn: a,", "struct,", "use = a,", "mod =>", "impl:",
    "pub,", "static:", "const = a,", "enum;", "trait ->", "extern,", "if", "else", "match", "let", "let a:", "in", "as",
    "a as", "where", "move", "ref", "dyn", "return", "for,", "for = a,", "<", "a >", "<a>", "a::<", "::", "a.", "..", "?", "%", "&",
    "!", "#a", "-> T", "'a", "_", "()", "{}", "x <-", "run", "case", "handle", "ret",
];

/// The keyword of each is at the start of a line.
#[rustfmt::skip]
const LOOPS: &[&str] = &[
    "\nloop { STEP }", "'a:\nloop { STEP continue 'a }", "\nwhile true { if a { yield 1 } }",
    "\nwhile let Some(a) = b { if a { yield 1 } }", "\nfor _ in 0.. { STEP }", "\nfor (a, b) in repeat(c) { if a { yield 1 } }",
];

#[rustfmt::skip]
const ASSEMBLED: &[&str] = &[
    "{ macro_rules! make { ($b:block) => { if a { yield 0 }\nloop $b } } make!({}) }",
    "{ macro_rules! make { ($c:expr) => {\nwhile $c { if a { yield 0 } } } } make!(true) }",
    "{ macro_rules! make { ($c:expr, $b:block) => { if a { yield 0 }\nwhile $c $b } } make!(true, {}) }",
    "{ macro_rules! make { ($($t:tt)*) => { if a { yield 0 }\nwhile $($t)* } } make!(true {}) }",
    "{ macro_rules! make { ($o:tt) => {\nwhile 1 $o 2 { if a { yield 0 } } } } make!(<) }",
    "{ macro_rules! make { ($p:pat, $i:expr, $b:block) => { if a { yield 0 }\nfor $p in $i $b } } make!(_, 0.., {}) }",
    "{ macro_rules! make { ($($t:tt)*) => { if a { yield 0 }\nfor $($t)* } } make!(_ in 0.. {}) }",
    "{ macro_rules! make { ($l:lifetime) => { $l:\nloop { if a { yield 0 } } } } make!('a) }",
    "keyword!(\nloop)", "keyword!(\nwhile, true)",
];

/// Each body starts with this macro, which is given a loop's keyword.
const PROLOGUE: &str =
    "macro_rules! keyword { ($k:tt $(, $c:expr)?) => { $k $($c)? { if a { yield 0 } } } }";

/// A body of two lines, whose second starts with the keyword of a loop that spins.
pub struct Hidden {
    pub source: String,
    /// The innermost first.
    pub contexts: Vec<Context>,
    pub is_plain: bool,
}

pub fn generate(seed: u64) -> Hidden {
    let rng = &mut Rng::with_seed(seed);
    let (mut contexts, mut is_plain) = (Vec::new(), false);
    let mut source = if percent(rng, 20) {
        contexts.push(Context::Assembled);
        one_of(ASSEMBLED, rng).to_owned()
    } else {
        one_of(LOOPS, rng).replace("STEP", one_of(&["", "if a { yield 1 }"], rng))
    };
    for _ in 0..=below(rng, 3) {
        let (context, templates) = CONTEXTS[[0, 0, 1, 2, 3, 3, 3, 3, 4, 5, 6][below(rng, 11)]];
        is_plain |= context == Context::Plain
            || (context == Context::ClosureInMacro && !source.contains("yield"));
        let mut template = one_of(templates, rng).to_owned();
        while template.contains("JUNK") {
            template =
                template.replacen("JUNK", &[one_of(JUNK, rng), one_of(JUNK, rng)].join(" "), 1);
        }
        source = template.replace('@', &source);
        contexts.push(context);
    }
    Hidden { source: format!("{PROLOGUE} {source};"), contexts, is_plain }
}

fn one_of(choices: &[&'static str], rng: &mut Rng) -> &'static str {
    pick(rng, choices).expect("a choice")
}
