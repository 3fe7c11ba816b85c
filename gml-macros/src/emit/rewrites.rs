//! Which brackets hold something that an emitter changes.
//!
//! All others are handed back as the very tokens that came in. That is quicker, and it is the only way
//! to keep the invisible delimiters round a fragment from a `macro_rules!`.

use std::collections::BTreeSet;

use gml_syntax::syntax::{Block, Effect, Let, Node, StatementKind};
use gml_syntax::tokens::Token;
use gml_syntax::walk::Part;

pub struct Rewrites {
    /// A token of each thing that is changed.
    positions: BTreeSet<usize>,
    /// A mistake has no token, so with one, everything is printed anew.
    pub has_mistake: bool,
}

impl Rewrites {
    /// Every form and every effect counts as changed, unless the emitter says that it `keeps` the effect.
    pub fn of<'t>(block: &Block<'t>, keeps: impl Fn(&Effect<'t>) -> bool) -> Self {
        let mut rewrites = Rewrites { positions: BTreeSet::new(), has_mistake: false };
        Part::Block(block).visit(&mut |part| match part {
            Part::Code(code) => code.iter().for_each(|node| rewrites.add_node(node, &keeps)),
            Part::Block(block) => {
                for statement in &block.statements {
                    if let StatementKind::Let(binding) = &statement.kind
                        && let Let { keyword: None, value: Some((arrow, _)), .. } = **binding
                    {
                        rewrites.add(arrow.position);
                    }
                }
            }
        });
        rewrites
    }

    fn add_node<'t>(&mut self, node: &Node<'t>, keeps: &impl Fn(&Effect<'t>) -> bool) {
        let token = match node {
            Node::Invalid(..) => return self.has_mistake = true,
            Node::Effect(effect) if !keeps(effect) => Some(token_of(effect)),
            Node::Ret(keyword, _) | Node::Init(keyword, _) => Some(*keyword),
            Node::Async(Some((_, attribute)), _) => Some(*attribute),
            Node::Case(case) => Some(case.keyword),
            Node::Do(block) => block.brackets,
            _ => None,
        };
        self.positions.extend(token.map(|token| token.position));
    }

    pub fn add(&mut self, position: usize) {
        self.positions.insert(position);
    }

    pub fn are_inside(&self, brackets: &Token) -> bool {
        self.has_mistake
            || self.positions.range(brackets.position..=brackets.end()).next().is_some()
    }
}

fn token_of<'t>(effect: &Effect<'t>) -> &'t Token {
    match effect {
        Effect::Yield(token, _) | Effect::Return(token, _) | Effect::Ends(token, _) => token,
        Effect::Guard(operation) | Effect::Run(operation, _) | Effect::Gcase(operation, _) => {
            operation.name
        }
        Effect::Then(operations, _) => operations[0].name,
        Effect::Raise(raise) => raise.keyword,
        Effect::Handle(handle) => handle.keyword,
        Effect::Handleit(looped) => looped.keyword,
        Effect::System(system) => system.keyword,
        Effect::Loop(looped) => looped.keyword,
        Effect::Labelled(_, label, _) => &label[0],
        Effect::Jump(jump) => jump.keyword,
        Effect::Try(tried) => tried.question_mark,
    }
}
