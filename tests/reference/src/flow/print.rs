//! Prints a program as source. What that calls is in the module `flow` of `gml-conformance`.

use fastrand::Rng;

use super::disguise::{self, Disguise};
use super::syntax::Name;
use super::{
    Call, Check, Condition, Equation, Failure, Fork, MatchArm, Mode, Program, Raise, Statement,
};
use crate::sampling::{below, percent};

/// The inside of `gml! { }`, with a `monad` header or none.
pub fn source(program: &Program, mode: Mode, monad: &str) -> String {
    format!("{} {monad} {}Ok(0)", headers(mode), Printer::of(program).statements(&program.body))
}

/// The same program, written through macros and among names that the expansion has too.
pub fn disguised_source(program: &Program, mode: Mode) -> String {
    let disguise = Some(Disguise::new(program.seed, mode));
    let statements = Printer { disguise, ..Printer::of(program) }.statements(&program.body);
    format!("{} {} {statements}Ok(0)", headers(mode), disguise::prologue())
}

/// A program of plain Rust as a function, whose blocks and conditions hold values that note their drop.
pub fn async_fn(program: &Program, name: &str) -> String {
    let statements =
        Printer { holds_values: true, ..Printer::of(program) }.statements(&program.body);
    format!("async fn {name}() -> Result<u64, Failed> {{ {statements}Ok(0) }}")
}

fn headers(mode: Mode) -> String {
    let (late, early) = (Program::GUARDED_EXCEPTION, Program::UNGUARDED_EXCEPTION);
    let mode = match mode {
        Mode::Explicit => String::new(),
        _ => format!("#![{mode:?}]").to_lowercase(),
    };
    format!(
        "{mode} yields u64; returns Result<u64, Failed>; raises [guarded {late}: (), {early}: ()];"
    )
}

struct Printer {
    rng: Rng,
    disguise: Option<Disguise>,
    holds_values: bool,
}

impl Printer {
    fn of(program: &Program) -> Self {
        Printer { rng: Rng::with_seed(!program.seed), disguise: None, holds_values: false }
    }

    fn statements(&mut self, block: &[Statement]) -> String {
        let mut text = self.disguise.as_mut().map_or("", Disguise::item).to_owned();
        if self.holds_values && percent(&mut self.rng, 40) {
            text += "let _held = hold(); ";
        }
        for statement in block {
            let plain = self.statement(statement);
            text += &match &mut self.disguise {
                Some(disguise) => disguise.statement(statement, plain),
                None => plain,
            };
            text += " ";
        }
        text
    }

    fn braces(&mut self, block: &[Statement]) -> String {
        format!("{{ {}}}", self.statements(block))
    }

    fn statement(&mut self, statement: &Statement) -> String {
        match statement {
            Statement::Yield(output) => match &mut self.disguise {
                Some(disguise) => disguise.output(*output),
                None => format!("yield {output};"),
            },
            Statement::Tick => "guard tick();".into(),
            Statement::RunPut(output) => format!("run put({output});"),
            Statement::Loop(label, body) => self.rust_loop(statement, label, "loop", "", body),
            Statement::While(label, test, body) => {
                let test = self.condition(test);
                self.rust_loop(statement, label, "while", &test, body)
            }
            Statement::For(label, count, body) => {
                let items = if self.holds_values { "hold().items" } else { "0.." };
                self.rust_loop(statement, label, "for _ in", &format!("{items}({count})"), body)
            }
            Statement::WhileLet(label, call, body) => {
                let test = format!("let {}(_) = {}.await", variants(*call).0, call.text);
                self.rust_loop(statement, label, "while", &test, body)
            }
            Statement::Counted(label, count, body) => {
                let looped = self.rust_loop(statement, label, "while", "left > 0", body);
                format!("{{ let mut left = {count}; {looped} }}")
            }
            Statement::Count => "left -= 1;".into(),
            Statement::Labelled(label, body) => format!("'{label}: {}", self.braces(body)),
            Statement::Break(label) => format!("break{};", mentioned(label)),
            Statement::Continue(label) => format!("continue{};", mentioned(label)),
            Statement::Return(result) => format!("return Ok({result});"),
            Statement::If(test, then, otherwise) => {
                let first = format!("if {} {}", self.condition(test), self.braces(then));
                match otherwise.as_deref() {
                    None => first,
                    Some([next @ Statement::If(..)]) => {
                        format!("{first} else {}", self.statement(next))
                    }
                    Some(other) => format!("{first} else {}", self.braces(other)),
                }
            }
            Statement::Match(arms, otherwise) => {
                let numbered: String =
                    arms.iter().enumerate().map(|arm| self.match_arm(arm)).collect();
                format!(
                    "match roll({}) {{ {numbered}_ => {} }}",
                    arms.len() + 1,
                    self.braces(otherwise)
                )
            }
            Statement::LetElse(otherwise) => {
                format!("let 0 = roll(2) else {};", self.braces(otherwise))
            }
            Statement::Handle(name, body, handler) => {
                format!("handle {name}: () in {} with {}", self.braces(body), self.braces(handler))
            }
            Statement::HandleIt(name, lap) => {
                format!("handleit {name} = () in {{ lap(); {}}}", self.statements(lap))
            }
            Statement::Raise(raise) => format!("raise {};", raised(raise)),
            Statement::System(start, equations) => {
                let equations: String = equations.iter().map(|each| self.equation(each)).collect();
                format!("handleit {} of {{ {equations}}}", raised(start))
            }
            Statement::Fork(Fork { output, after_output, is_guard, at_once }) => {
                let payloads =
                    [after_output, at_once].map(|raise| tuple(&raise.payload)).join(", ");
                let (claim, first, second) =
                    (if *is_guard { "guarded " } else { "" }, after_output.name, at_once.name);
                format!("run fork({output}, {payloads}) raises [{claim}{first}, {second}];")
            }
            Statement::Await(call, check) => self.awaited(*call, check),
        }
    }

    fn rust_loop(
        &mut self,
        looped: &Statement,
        label: &Option<Name>,
        keyword: &str,
        operand: &str,
        body: &[Statement],
    ) -> String {
        let is_plain = !looped.suspends() || matches!(looped, Statement::For(..));
        let lap = format!(
            "{{ {}(); {}}}",
            if is_plain { "plain_lap" } else { "lap" },
            self.statements(body)
        );
        let label = label.map_or(String::new(), |label| format!("'{label}: "));
        let by_macro =
            self.disguise.as_mut().and_then(|disguise| disguise.rust_loop(looped, operand, &lap));
        by_macro.unwrap_or_else(|| format!("{label}{keyword} {operand} {lap}"))
    }

    fn equation(&mut self, Equation { name, parameters, body }: &Equation) -> String {
        let (head, noted) =
            [("", ""), ("(x: u64)", "payload(x); "), ("(x: u64, y)", "payload(x); payload(y); ")]
                [*parameters];
        let comma = if percent(&mut self.rng, 70) { "," } else { "" };
        format!("{name}{head} => {{ lap(); {noted}{}}}{comma} ", self.statements(body))
    }

    fn awaited(&mut self, call: Call, check: &Check) -> String {
        let (awaited, spelling) = (format!("{}.await", call.text), below(&mut self.rng, 4));
        match check {
            Check::Never if spelling == 0 => format!("let _unread = {awaited};"),
            Check::Never => format!("{awaited};"),
            Check::ThrownAway if spelling < 2 && !call.is_optional => format!("{awaited}.ok();"),
            Check::ThrownAway => format!("let _ = {awaited};"),
            Check::Tested { success, empty, failure } => {
                let (binding, result) = match below(&mut self.rng, 6) {
                    0 | 1 => (format!("let found = {awaited}; "), "found".to_owned()),
                    2 if !call.is_optional => {
                        (String::new(), format!("{awaited}.map_err(|error| error)"))
                    }
                    _ => (String::new(), awaited),
                };
                binding + &self.test(call, &result, success, empty.as_deref(), failure)
            }
        }
    }

    fn test(
        &mut self,
        call: Call,
        result: &str,
        success: &[Statement],
        empty: Option<&[Statement]>,
        failure: &Failure,
    ) -> String {
        let ((good, bad), spelling) = (variants(call), below(&mut self.rng, 5));
        let (success, empty) = (self.braces(success), empty.map(|empty| self.braces(empty)));
        let rest = match &empty {
            Some(empty) if percent(&mut self.rng, 50) => {
                format!("if n == 0 {empty} else {success}")
            }
            Some(empty) => format!("if n > 0 {success} else {empty}"),
            None => success.clone(),
        };
        let failure = match failure {
            Failure::Returned if call.is_optional => {
                return format!("let n = {result}.ok_or(Failed)?; {rest}");
            }
            Failure::Returned => return format!("let n = {result}?; {rest}"),
            Failure::LetElse(block) => {
                return format!("let {good}(n) = {result} else {}; {rest}", self.braces(block));
            }
            Failure::Branch(block) => self.braces(block),
        };
        let (is_good, is_bad) = tests(call);
        match (spelling, empty) {
            (0, _) => format!("match {result} {{ {good}(n) => {{ {rest} }} {bad} => {failure} }}"),
            (1, _) => format!("match {result} {{ {good}(n) => {{ {rest} }} _ => {failure} }}"),
            (2, _) => format!("if let {good}(n) = {result} {{ {rest} }} else {failure}"),
            (3, None) => format!("if {result}.{is_good}() {rest} else {failure}"),
            (_, None) => format!("if {result}.{is_bad}() {failure} else {rest}"),
            (_, Some(empty)) => format!(
                "match {result} {{ Ok(0) => {empty} Ok(_) => {success} Err(_) => {failure} }}"
            ),
        }
    }

    fn match_arm(&mut self, (index, arm): (usize, &MatchArm)) -> String {
        match &arm.condition {
            Some(test) => {
                format!("{index} if {} => {} ", self.condition(test), self.braces(&arm.body))
            }
            None => format!("{index} => {} ", self.braces(&arm.body)),
        }
    }

    /// With parentheses only where precedence needs them, so that the macro has to get it right.
    fn condition(&mut self, test: &Condition) -> String {
        let flip = if self.holds_values { "hold().flip()" } else { "roll(2) == 0" };
        match test {
            Condition::Flip(block) if block.is_empty() => flip.into(),
            Condition::Flip(block) => format!("{{ {}{flip} }}", self.statements(block)),
            Condition::Succeeds(call) => format!("{}.await.{}()", call.text, tests(*call).0),
            Condition::Not(inner) => format!("!({})", self.condition(inner)),
            Condition::And(left, right) => {
                format!("{} && {}", self.conjunct(left), self.conjunct(right))
            }
            Condition::Or(left, right) => {
                format!("{} || {}", self.condition(left), self.condition(right))
            }
        }
    }

    fn conjunct(&mut self, test: &Condition) -> String {
        match test {
            Condition::Or(..) => format!("({})", self.condition(test)),
            _ => self.condition(test),
        }
    }
}

/// The variant of a call's success, and the pattern of its failure.
fn variants(call: Call) -> (&'static str, &'static str) {
    if call.is_optional { ("Some", "None") } else { ("Ok", "Err(_)") }
}

/// The methods that tell its success, and its failure.
fn tests(call: Call) -> (&'static str, &'static str) {
    if call.is_optional { ("is_some", "is_none") } else { ("is_ok", "is_err") }
}

fn raised(Raise { name, payload }: &Raise) -> String {
    if payload.is_empty() { name.to_string() } else { format!("{name}{}", tuple(payload)) }
}

fn tuple(numbers: &[u64]) -> String {
    format!("({})", numbers.iter().map(u64::to_string).collect::<Vec<_>>().join(", "))
}

fn mentioned(label: &Option<Name>) -> String {
    label.map_or(String::new(), |label| format!(" '{label}"))
}
