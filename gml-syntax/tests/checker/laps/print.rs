//! A lap as source, in spellings that all mean the same.

use fastrand::Rng;

use super::generate::{Condition, Statement, Type, Value};

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Rewrite {
    /// `if !c { b } else { a }`
    NegateAndSwap,
    /// `let v = c; if v { .. }`
    BindFirst,
    ReorderArms,
}

/// The lap's loop, with the rewrite made at about half of the places where it can be.
pub fn source(lap: &[Statement], rewrite: Option<Rewrite>, seed: u64) -> String {
    format!(
        "loop {{ yield_now().await; {} }}",
        Printer { rewrite, rng: Rng::with_seed(seed) }.block(lap)
    )
}

struct Printer {
    rewrite: Option<Rewrite>,
    rng: Rng,
}

impl Printer {
    fn makes(&mut self, rewrite: Rewrite) -> bool {
        self.rewrite == Some(rewrite) && self.rng.bool()
    }

    fn block(&mut self, block: &[Statement]) -> String {
        block.iter().map(|statement| self.statement(statement) + " ").collect()
    }

    /// The statement that binds this code to a variable, if there is to be one, and what then stands for it.
    fn bound(&mut self, code: String) -> (String, String) {
        match self.makes(Rewrite::BindFirst) {
            true => (format!("let bound = {code}; "), "bound".to_owned()),
            false => (String::new(), code),
        }
    }

    fn branches(&mut self, condition: &Condition, [then, otherwise]: [String; 2]) -> String {
        let condition = self.condition(condition);
        let (binding, condition) = self.bound(condition);
        match self.makes(Rewrite::NegateAndSwap) {
            true => format!("{binding}if !({condition}) {{ {otherwise}}} else {{ {then}}}"),
            false => format!("{binding}if {condition} {{ {then}}} else {{ {otherwise}}}"),
        }
    }

    fn statement(&mut self, statement: &Statement) -> String {
        match statement {
            Statement::Let(variable, value) | Statement::Assign(variable, value) => {
                let keyword = if matches!(statement, Statement::Let(..)) { "let mut " } else { "" };
                let value = self.value(value);
                let (binding, value) = self.bound(value);
                format!("{binding}{keyword}v{variable} = {value};")
            }
            Statement::If(condition, blocks) => {
                let blocks = blocks.each_ref().map(|block| self.block(block));
                self.branches(condition, blocks)
            }
            Statement::Match(kind, value, blocks) => {
                let value = self.value(value);
                let (binding, value) = self.bound(value);
                let mut arms = [0, 1].map(|arm| {
                    format!("{} => {{ {}}}", patterns(*kind)[arm], self.block(&blocks[arm]))
                });
                if self.makes(Rewrite::ReorderArms) {
                    arms.reverse();
                }
                format!("{binding}match {value} {{ {} }}", arms.join(" "))
            }
            Statement::Sleep => "sleep(delay).await;".to_owned(),
            Statement::Count => "count += 1;".to_owned(),
            Statement::Break => "break;".to_owned(),
            Statement::Continue => "continue;".to_owned(),
        }
    }

    fn value(&mut self, value: &Value) -> String {
        match value {
            Value::Await(Type::Message) => "rx.recv().await".to_owned(),
            Value::Await(Type::Length) => "socket.read(&mut buffer).await?".to_owned(),
            Value::Await(Type::Reply) => "fetch().await".to_owned(),
            Value::Await(Type::Flag) => "is_up().await".to_owned(),
            Value::Constant(kind, is_good) => {
                let constants = match kind {
                    Type::Message => ["None", "Some(1)"],
                    Type::Length => ["0", "1"],
                    Type::Reply => ["Err(Failed)", "Ok(())"],
                    Type::Flag => ["false", "true"],
                };
                constants[usize::from(*is_good)].to_owned()
            }
            Value::Variable(variable) => format!("v{variable}"),
            Value::Condition(condition) => self.condition(condition),
            Value::If(condition, values) => {
                let values = values.each_ref().map(|value| self.value(value));
                format!("{{ {} }}", self.branches(condition, values))
            }
        }
    }

    fn condition(&mut self, condition: &Condition) -> String {
        match condition {
            Condition::Coin => "coin()".to_owned(),
            Condition::Limit => "count > 9".to_owned(),
            Condition::IsGood(kind, value, way) => {
                let ways = match kind {
                    Type::Message => ["@.is_some()", "@ != None", "!matches!(@, None)"],
                    Type::Length => ["@ != 0", "@ >= 1", "0 < @ as u64"],
                    Type::Reply => ["@.is_ok()", "!@.is_err()", "matches!(@, Ok(_))"],
                    Type::Flag => ["@", "@ == true", "!!@"],
                };
                ways[usize::from(*way)].replace('@', &self.value(value))
            }
            Condition::Not(inner) => format!("!({})", self.condition(inner)),
            Condition::And(both) => {
                format!("({}) && ({})", self.condition(&both[0]), self.condition(&both[1]))
            }
            Condition::Or(both) => {
                format!("({}) || ({})", self.condition(&both[0]), self.condition(&both[1]))
            }
        }
    }
}

/// That of a good value, and that of a bad one.
fn patterns(kind: Type) -> [&'static str; 2] {
    match kind {
        Type::Message => ["Some(_)", "None"],
        Type::Length => ["1..", "0"],
        Type::Reply => ["Ok(_)", "Err(_)"],
        Type::Flag => ["true", "false"],
    }
}
