//! Visiting what stands under a node.
//!
//! It has plain loops and `dyn` closures, since each chain of iterators and each instance adds to every user's build.

use crate::syntax::{Arguments, Arm, Block, CaseArm, Effect, Node, Statement, StatementKind};
use crate::tokens::Token;

/// A piece of a node.
#[derive(Clone, Copy)]
pub enum Part<'a, 't> {
    Code(&'a [Node<'t>]),
    Block(&'a Block<'t>),
}

impl<'a, 't> Part<'a, 't> {
    /// The nodes directly in this part.
    pub fn nodes(self) -> Vec<&'a Node<'t>> {
        match self {
            Part::Code(code) => code.iter().collect(),
            Part::Block(block) => {
                let mut nodes = Vec::new();
                for statement in &block.statements {
                    nodes.append(&mut statement.nodes());
                }
                nodes
            }
        }
    }

    /// Its nodes if it is code, and none if it is a block.
    pub fn code(self) -> &'a [Node<'t>] {
        if let Part::Code(code) = self { code } else { &[] }
    }

    /// Calls `each` on this part and on all under it, leaving out those in a node that `enters` refuses.
    pub fn visit_where(
        self,
        enters: &dyn Fn(&Node<'t>) -> bool,
        each: &mut dyn FnMut(Part<'a, 't>),
    ) {
        each(self);
        let mut parts = Vec::new();
        match self {
            Part::Code(code) => {
                for node in code {
                    if enters(node) {
                        parts.append(&mut node.parts());
                    }
                }
            }
            Part::Block(block) => {
                for statement in &block.statements {
                    parts.append(&mut statement.parts());
                }
            }
        }
        for part in parts {
            part.visit_where(enters, each);
        }
    }

    /// Calls `each` on this part and on all under it.
    pub fn visit(self, each: &mut dyn FnMut(Part<'a, 't>)) {
        self.visit_where(&|_| true, each);
    }

    /// The same, but for the closures, `async` blocks and items, which are no part of this code's flow.
    pub fn visit_own(self, each: &mut dyn FnMut(Part<'a, 't>)) {
        self.visit_where(&|node| !matches!(node, Node::Plain(_) | Node::Item(_)), each);
    }

    /// Calls `each` on every node in this part, at any depth.
    pub fn each_node(self, mut each: impl FnMut(&'a Node<'t>)) {
        self.visit(&mut |part| part.code().iter().for_each(&mut each));
    }
}

impl<'t> Node<'t> {
    /// Whether this node, or any under it, is `wanted`.
    pub fn contains(&self, wanted: &dyn Fn(&Node<'t>) -> bool) -> bool {
        wanted(self) || self.children().into_iter().any(|child| child.contains(wanted))
    }

    /// Whether the variable of this name may be used in this node.
    pub fn names(&self, variable: &Token) -> bool {
        self.contains(&|node| match node {
            Node::Path([name]) => name.is_same_name(variable),
            Node::Rust(unread) => unread.mentions(variable.text()),
            _ => false,
        })
    }

    /// The nodes directly under this one.
    pub fn children(&self) -> Vec<&Node<'t>> {
        nodes_in(self.parts())
    }

    /// The pieces of this node, in source order.
    pub fn parts(&self) -> Vec<Part<'_, 't>> {
        let mut parts = Vec::new();
        match self {
            Node::Rust(_)
            | Node::Path(_)
            | Node::Member(_)
            | Node::Operator(_)
            | Node::Assign { .. }
            | Node::Pattern(_) => {}
            Node::Group(_, code)
            | Node::Fragment(_, code)
            | Node::Plain(code)
            | Node::Inline(code)
            | Node::Item(code)
            | Node::Async(_, code)
            | Node::Await(code, _)
            | Node::Ret(_, code)
            | Node::Init(_, code) => parts.push(Part::Code(code)),
            Node::Block(block) | Node::Do(block) => parts.push(Part::Block(block)),
            Node::Logic(operands) => {
                for (_, operand) in operands {
                    parts.push(Part::Code(operand));
                }
            }
            Node::If(chain) => {
                for case in &chain.branches {
                    parts.push(Part::Code(&case.condition));
                    parts.push(Part::Block(&case.block));
                }
                if let Some((_, block)) = &chain.otherwise {
                    parts.push(Part::Block(block));
                }
            }
            Node::Match(matched) => {
                parts.push(Part::Code(&matched.scrutinee));
                add_arms(&matched.arms, &mut parts);
            }
            Node::Macro(call) => match &call.arguments {
                Arguments::Expressions(code) | Arguments::Definition(code) => {
                    parts.push(Part::Code(code))
                }
                Arguments::Select(_, arms) => add_arms(arms, &mut parts),
                Arguments::Unknown(block, _) => parts.push(Part::Block(block)),
            },
            Node::Case(case) => return case_parts(&case.scrutinee, &case.arms),
            Node::Effect(effect) => return effect.parts(),
            Node::Invalid(_, pieces) => {
                for piece in pieces {
                    parts.push(Part::Code(piece));
                }
            }
        }
        parts
    }
}

impl<'t> Effect<'t> {
    fn parts(&self) -> Vec<Part<'_, 't>> {
        match self {
            Effect::Yield(_, code) | Effect::Return(_, code) | Effect::Ends(_, code) => {
                vec![Part::Code(code)]
            }
            Effect::Guard(operation) | Effect::Run(operation, _) => {
                vec![Part::Code(&operation.code)]
            }
            Effect::Then(operations, rest) => {
                let mut parts = Vec::new();
                for operation in operations {
                    parts.push(Part::Code(&operation.code));
                }
                parts.push(Part::Code(rest));
                parts
            }
            Effect::Gcase(operation, arms) => case_parts(&operation.code, arms),
            Effect::Raise(raise) => vec![Part::Code(&raise.payload)],
            Effect::Handle(handle) => vec![Part::Block(&handle.body), Part::Block(&handle.handler)],
            Effect::Handleit(looped) => vec![Part::Code(&looped.start), Part::Block(&looped.body)],
            Effect::System(system) => {
                let mut parts = vec![Part::Code(&system.start.payload)];
                for equation in &system.equations {
                    parts.push(Part::Block(&equation.body));
                }
                parts
            }
            Effect::Loop(looped) => {
                vec![Part::Code(looped.kind.operand()), Part::Block(&looped.body)]
            }
            Effect::Labelled(_, _, block) => vec![Part::Block(block)],
            Effect::Jump(jump) => vec![Part::Code(&jump.value)],
            Effect::Try(tried) => vec![Part::Code(&tried.operand)],
        }
    }
}

impl<'t> Statement<'t> {
    fn parts(&self) -> Vec<Part<'_, 't>> {
        let binding = match &self.kind {
            StatementKind::Code(code) => return vec![Part::Code(code)],
            StatementKind::Let(binding) => binding,
        };
        let mut parts = Vec::new();
        if let Some((_, value)) = &binding.value {
            parts.push(Part::Code(value));
        }
        if let Some((_, block)) = &binding.otherwise {
            parts.push(Part::Block(block));
        }
        parts
    }

    /// The nodes directly in this statement.
    pub fn nodes(&self) -> Vec<&Node<'t>> {
        nodes_in(self.parts())
    }
}

fn nodes_in<'a, 't>(parts: Vec<Part<'a, 't>>) -> Vec<&'a Node<'t>> {
    let mut nodes = Vec::new();
    for part in parts {
        nodes.append(&mut part.nodes());
    }
    nodes
}

fn add_arms<'a, 't>(arms: &'a [Arm<'t>], parts: &mut Vec<Part<'a, 't>>) {
    for arm in arms {
        parts.push(Part::Code(&arm.head));
        parts.push(Part::Code(&arm.body));
    }
}

fn case_parts<'a, 't>(scrutinee: &'a [Node<'t>], arms: &'a [CaseArm<'t>]) -> Vec<Part<'a, 't>> {
    let mut parts = vec![Part::Code(scrutinee)];
    for arm in arms {
        parts.push(Part::Code(&arm.body));
    }
    parts
}
