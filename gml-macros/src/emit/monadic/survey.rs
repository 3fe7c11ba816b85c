//! Which nodes are computations, and which are only values.

use std::collections::HashSet;
use std::ptr;

use gml_syntax::syntax::{Block, Code, Effect, Node, Statement, StatementKind};
use gml_syntax::tokens::Token;
use gml_syntax::walk::Part;

#[derive(Default)]
pub struct Survey {
    /// The addresses of the nodes that are or hold a computation.
    effects: HashSet<usize>,
    pub has_return: bool,
}

impl Survey {
    pub fn of(block: &Block<'_>) -> Self {
        let mut survey = Survey::default();
        for node in Part::Block(block).nodes() {
            survey.visit(node);
        }
        survey
    }

    fn visit(&mut self, node: &Node<'_>) -> bool {
        let mut has_effect = false;
        match node {
            Node::Invalid(..) => return false,
            Node::Effect(effect) => {
                self.has_return |= matches!(**effect, Effect::Return(..) | Effect::Try(_));
                has_effect = !matches!(**effect, Effect::Ends(..));
            }
            _ => {}
        }
        for child in node.children() {
            has_effect |= self.visit(child);
        }
        if has_effect {
            self.effects.insert(ptr::from_ref(node).addr());
        }
        has_effect
    }

    pub fn has_effect(&self, node: &Node<'_>) -> bool {
        self.effects.contains(&ptr::from_ref(node).addr())
    }

    pub fn any_effect<'a, 't: 'a>(&self, nodes: impl IntoIterator<Item = &'a Node<'t>>) -> bool {
        nodes.into_iter().any(|node| self.has_effect(node))
    }

    pub fn short_circuits_effect(&self, operands: &[(&[Token], Code<'_>)]) -> bool {
        operands.iter().skip(1).any(|(_, operand)| self.any_effect(operand))
    }
}

/// Whether this plainly gives no value, so that Rust would let it have any type.
pub fn diverges(code: &[Node<'_>]) -> bool {
    let [node] = code else { return false };
    match node {
        Node::Init(..) => true,
        Node::Group(_, code) | Node::Fragment(_, code) | Node::Ret(_, code) => diverges(code),
        Node::Block(block) | Node::Do(block) => ends_diverging(&block.statements),
        Node::If(chain) => {
            chain.otherwise.as_ref().is_some_and(|(_, block)| ends_diverging(&block.statements))
                && chain.branches.iter().all(|case| ends_diverging(&case.block.statements))
        }
        Node::Match(matched) => matched.arms.iter().all(|arm| diverges(&arm.body)),
        Node::Case(case) => case.arms.iter().all(|arm| diverges(&arm.body)),
        Node::Effect(effect) => match &**effect {
            Effect::Raise(_) | Effect::Jump(_) | Effect::Return(..) | Effect::Ends(..) => true,
            Effect::Then(_, rest) => diverges(rest),
            Effect::Gcase(_, arms) => arms.iter().all(|arm| diverges(&arm.body)),
            _ => false,
        },
        _ => false,
    }
}

pub fn ends_diverging(statements: &[Statement<'_>]) -> bool {
    statements.last().is_some_and(|last| {
        last.attributes.conditions().next().is_none()
            && matches!(&last.kind, StatementKind::Code(code) if diverges(code))
    })
}
