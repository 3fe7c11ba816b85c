//! Prints a program as `gml!` source, which expects a mutable `roll: impl FnMut(u64) -> u64`.

use super::syntax::Name;
use super::{Condition, MatchArm, Program, Statement};

/// The inside of `gml! { }`, opened by `mode`.
pub fn source(program: &Program, mode: &str) -> String {
    let (late, early) = (Program::GUARDED_EXCEPTION, Program::UNGUARDED_EXCEPTION);
    let headers = format!("yields u64; returns u64; raises [guarded {late}: (), {early}: ()];");
    format!("{mode} {headers} {}0", statements(&program.0))
}

fn statements(block: &[Statement]) -> String {
    block.iter().map(|each| statement(each) + " ").collect()
}

fn braces(block: &[Statement]) -> String {
    format!("{{ {}}}", statements(block))
}

fn statement(statement: &Statement) -> String {
    match statement {
        Statement::Yield(output) => format!("yield {output};"),
        Statement::Tick => "guard tick();".into(),
        Statement::RunPut(output) => format!("run put({output});"),
        Statement::Loop(label, body) => format!("{}loop {}", declared(label), braces(body)),
        Statement::While(label, test, body) => {
            format!("{}while {} {}", declared(label), condition(test), braces(body))
        }
        Statement::For(label, count, body) => {
            format!("{}for _ in 0..{count} {}", declared(label), braces(body))
        }
        Statement::Labelled(label, body) => format!("'{label}: {}", braces(body)),
        Statement::Break(label) => format!("break{};", mentioned(label)),
        Statement::Continue(label) => format!("continue{};", mentioned(label)),
        Statement::Return(result) => format!("return {result};"),
        Statement::If(test, then, None) => format!("if {} {}", condition(test), braces(then)),
        Statement::If(test, then, Some(otherwise)) => {
            let otherwise = match &otherwise[..] {
                [chained @ Statement::If(..)] => self::statement(chained),
                other => braces(other),
            };
            format!("if {} {} else {otherwise}", condition(test), braces(then))
        }
        Statement::Match(arms, otherwise) => {
            let numbered: String = arms.iter().enumerate().map(match_arm).collect();
            format!("match roll({}) {{ {numbered}_ => {} }}", arms.len() + 1, braces(otherwise))
        }
        Statement::LetElse(otherwise) => format!("let 0 = roll(2) else {};", braces(otherwise)),
        Statement::Handle(name, body, handler) => {
            format!("handle {name}: () in {} with {}", braces(body), braces(handler))
        }
        Statement::HandleIt(name, lap) => format!("handleit {name} = () in {}", braces(lap)),
        Statement::Raise(name) => format!("raise {name};"),
    }
}

fn match_arm((index, arm): (usize, &MatchArm)) -> String {
    match &arm.condition {
        Some(test) => format!("{index} if {} => {} ", condition(test), braces(&arm.body)),
        None => format!("{index} => {} ", braces(&arm.body)),
    }
}

/// With parentheses only where precedence needs them, so that the macro has to get it right.
fn condition(test: &Condition) -> String {
    let conjunct = |test: &Condition| match test {
        Condition::Or(..) => format!("({})", condition(test)),
        _ => condition(test),
    };
    match test {
        Condition::Flip(block) if block.is_empty() => "roll(2) == 0".into(),
        Condition::Flip(block) => format!("{{ {}roll(2) == 0 }}", statements(block)),
        Condition::Not(inner) => format!("!({})", condition(inner)),
        Condition::And(left, right) => format!("{} && {}", conjunct(left), conjunct(right)),
        Condition::Or(left, right) => format!("{} || {}", condition(left), condition(right)),
    }
}

fn declared(label: &Option<Name>) -> String {
    label.map_or(String::new(), |label| format!("'{label}: "))
}

fn mentioned(label: &Option<Name>) -> String {
    label.map_or(String::new(), |label| format!(" '{label}"))
}
