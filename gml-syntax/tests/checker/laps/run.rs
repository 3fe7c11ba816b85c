//! Runs a lap down every path, once its channel has closed and its input has ended.

use std::collections::BTreeMap;

use super::generate::{Condition, Statement, Type, Value};

/// Whether each variable is good.
type Variables = BTreeMap<usize, bool>;

/// Whether some path goes round with no sleep, no count and no other call, any of which may be progress.
pub fn can_spin(lap: &[Statement]) -> bool {
    let mut has_continued = false;
    !block(lap, Variables::new(), &mut has_continued).is_empty() || has_continued
}

/// The paths that get to the end of a block with no progress.
fn block(block: &[Statement], start: Variables, has_continued: &mut bool) -> Vec<Variables> {
    block.iter().fold(vec![start], |paths, next| {
        paths.into_iter().flat_map(|path| statement(next, path, has_continued)).collect()
    })
}

fn statement(statement: &Statement, path: Variables, has_continued: &mut bool) -> Vec<Variables> {
    let (answers, blocks) = match statement {
        Statement::Let(variable, given) | Statement::Assign(variable, given) => {
            let with = |is_good| path.clone().into_iter().chain([(*variable, is_good)]).collect();
            return value(given, &path).into_iter().map(with).collect();
        }
        Statement::If(test, blocks) => (condition(test, &path), blocks),
        Statement::Match(_, matched, blocks) => (value(matched, &path), blocks),
        Statement::Sleep | Statement::Count | Statement::Break | Statement::Continue => {
            *has_continued |= matches!(statement, Statement::Continue);
            return Vec::new();
        }
    };
    answers
        .into_iter()
        .flat_map(|holds| block(&blocks[usize::from(!holds)], path.clone(), has_continued))
        .collect()
}

/// Whether it is good, on each path that makes no progress.
fn value(given: &Value, path: &Variables) -> Vec<bool> {
    match given {
        Value::Await(Type::Reply | Type::Flag) => Vec::new(),
        Value::Await(_) => vec![false],
        Value::Constant(_, is_good) => vec![*is_good],
        Value::Variable(variable) => vec![path[variable]],
        Value::Condition(test) => condition(test, path),
        Value::If(test, values) => condition(test, path)
            .into_iter()
            .flat_map(|holds| value(&values[usize::from(!holds)], path))
            .collect(),
    }
}

fn condition(test: &Condition, path: &Variables) -> Vec<bool> {
    match test {
        Condition::Coin | Condition::Limit => vec![true, false],
        Condition::IsGood(_, tested, _) => value(tested, path),
        Condition::Not(inner) => condition(inner, path).into_iter().map(|holds| !holds).collect(),
        Condition::And(both) | Condition::Or(both) => {
            let decides = matches!(test, Condition::Or(_));
            let then =
                |first| if first == decides { vec![first] } else { condition(&both[1], path) };
            condition(&both[0], path).into_iter().flat_map(then).collect()
        }
    }
}
