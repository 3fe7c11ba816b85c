//! Other ways to write a program, none of which may change its steps.
//!
//! The macros that the body does not define are in the module `disguised` of `gml-conformance`.

use fastrand::Rng;

use super::{Mode, Statement};
use crate::sampling::{below, percent, pick};

/// The expansion's variables. Here each is the user's own, and zero.
const VARIABLES: [&str; 8] = [
    "gml_port",
    "unguarded_loop",
    "gml_payload",
    "gml_iterator",
    "gml_result",
    "gml_fresh_0",
    "_gml_idle",
    "_gml_started",
];

/// Hygiene does not hide a variable from an item.
const ITEMS: [&str; 5] = [
    "const gml_port: u64 = 0; ",
    "static unguarded_loop: u64 = 0; ",
    "struct gml_payload {} ",
    "mod gml {} mod core {} ",
    "struct Sum; struct Outcome; enum Option {} fn Some() {} trait Iterator {} ",
];

/// The `yield` that is never reached makes a macro's loop one of the body's.
const MACROS: &str = "macro_rules! emit { ($v:expr) => { yield $v } } \
    macro_rules! forever { ($lap:block) => { if false { yield 0 } loop $lap } } \
    macro_rules! whilst { ($test:expr, $lap:block) => { if false { yield 0 } while $test $lap } } \
    macro_rules! each { ($items:expr, $lap:block) => { if false { yield 0 } for _ in $items $lap } }";

/// What comes first in a disguised body.
pub fn prologue() -> String {
    let variables: String = VARIABLES.iter().map(|name| format!("let {name} = 0; ")).collect();
    format!("{MACROS} {variables}")
}

pub struct Disguise {
    mode: Mode,
    rng: Rng,
    /// The prologue's block has the variables, so no item of their names.
    is_past_prologue: bool,
}

impl Disguise {
    pub fn new(seed: u64, mode: Mode) -> Self {
        Disguise { mode, rng: Rng::with_seed(seed), is_past_prologue: false }
    }

    /// What a block starts with.
    pub fn item(&mut self) -> &'static str {
        let may_have_item = std::mem::replace(&mut self.is_past_prologue, true);
        let item = pick(&mut self.rng, &ITEMS).expect("an item");
        if may_have_item && percent(&mut self.rng, 15) { item } else { "" }
    }

    pub fn output(&mut self, output: u64) -> String {
        let zero = pick(&mut self.rng, &VARIABLES).expect("a variable");
        match below(&mut self.rng, 3) {
            0 => format!("emit!({output} + {zero});"),
            _ => format!("yield {output} + {zero};"),
        }
    }

    /// `text` is the statement, which may be handed to a macro.
    pub fn statement(&mut self, statement: &Statement, text: String) -> String {
        // A closure with no step is plain Rust.
        let steps = statement.contains(&|inner| matches!(inner, Statement::Yield(_)));
        // The checker goes on past a jump that a macro may drop, and so may find a way with no guard.
        let jumps = statement.contains(&|inner| {
            matches!(
                inner,
                Statement::Break(_)
                    | Statement::Continue(_)
                    | Statement::Return(_)
                    | Statement::Raise(_)
            )
        });
        match below(&mut self.rng, 12) {
            _ if !self.may_hide(statement) => text,
            _ if jumps && !steps && self.mode != Mode::Total => text,
            0 => format!("tokens! {{ {text} }}"),
            1 => format!("expression!({{ {text} }});"),
            2 => format!("span!(type: \"io\", {{ {text} }});"),
            3 if steps => format!("inline!(|| {{ {text} }});"),
            _ => text,
        }
    }

    /// In a macro, the step before a system's later lap does not count toward a `guarded` raise.
    fn may_hide(&self, statement: &Statement) -> bool {
        self.mode == Mode::Total
            || !statement.contains(&|inner| matches!(inner, Statement::System(..)))
    }

    /// A call to one of the body's own macros, which may then be nested in itself.
    pub fn rust_loop(&mut self, looped: &Statement, operand: &str, lap: &str) -> Option<String> {
        // gml has to give such a jump its loop's label, and cannot when the loop is a macro's.
        let is_bare_jump =
            |inner: &Statement| matches!(inner, Statement::Break(None) | Statement::Continue(None));
        let jumps_out_of_form = |inner: &Statement| {
            matches!(inner, Statement::Handle(..) | Statement::HandleIt(..) | Statement::System(..))
                && inner.contains(&is_bare_jump)
        };
        match looped {
            _ if !self.may_hide(looped) => None,
            _ if percent(&mut self.rng, 15) || looped.contains(&jumps_out_of_form) => None,
            Statement::Loop(None, _) => Some(format!("forever!({lap});")),
            Statement::While(None, ..) => Some(format!("whilst!({operand}, {lap});")),
            Statement::For(None, ..) => Some(format!("each!({operand}, {lap});")),
            _ => None,
        }
    }
}
