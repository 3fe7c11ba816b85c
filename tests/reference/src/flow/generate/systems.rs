//! Systems of equations, and routes into them.

use super::{Generator, Scope};
use crate::flow::syntax::Name;
use crate::flow::{Condition, Equation, Fork, Program, Statement};

// Some shadow the exceptions of `handle` and of the body.
const NAMES: [Name; 6] = ["a", "b", "c", "d", "e", Program::GUARDED_EXCEPTION];

impl Generator {
    pub(super) fn system(&mut self, scope: &Scope, size: usize) -> Statement {
        let mut inside = Scope { has_counter: false, ..scope.clone() };
        let (first, count) = (self.below(NAMES.len()), 1 + self.below(4));
        let names = NAMES.into_iter().cycle().skip(first).take(count);
        let heads: Vec<_> = names.map(|name| (name, self.below(3))).collect();
        for &(name, parameters) in &heads {
            inside = inside.declaring(name, parameters);
        }
        let equation = |&(name, parameters): &(Name, usize)| {
            let mut body = self.open_block(&inside, size.div_ceil(count + 1));
            if self.percent(40) {
                let raise = Statement::Raise(self.raise_one_of(&heads));
                body.push(Statement::If(Condition::Flip(Vec::new()), vec![raise], None));
            }
            match self.below(10) {
                0..6 => body.push(Statement::Raise(self.raise_one_of(&heads))),
                6..8 => body.push(self.jump(&inside)),
                _ => {}
            }
            Equation { name, parameters, body }
        };
        let equations = heads.iter().map(equation).collect();
        Statement::System(self.raise_one_of(&heads), equations)
    }

    /// A loop that only the system in it can guard.
    pub(super) fn system_in_loop(&mut self, scope: &Scope, size: usize) -> Statement {
        Statement::Loop(None, vec![self.system(&scope.labelled(None, true), size)])
    }

    pub(super) fn fork(&mut self, scope: &Scope) -> Statement {
        Statement::Fork(Fork {
            output: self.number(),
            after_output: self.raise(scope),
            is_guard: self.percent(75),
            at_once: self.raise_one_of(&scope.exceptions),
        })
    }
}
