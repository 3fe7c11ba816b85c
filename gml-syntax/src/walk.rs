//! Visiting what stands under a node.

use crate::syntax::{Arguments, Arm, Block, Effect, Node, Statement, StatementKind};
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
            Part::Block(block) => block.statements.iter().flat_map(Statement::nodes).collect(),
        }
    }

    /// Its nodes if it is code, and none if it is a block.
    pub fn code(self) -> &'a [Node<'t>] {
        if let Part::Code(code) = self { code } else { &[] }
    }

    /// Calls `each` on this part and on all under it, leaving out those in a node that `enters` refuses.
    pub fn visit_where(
        self,
        enters: &impl Fn(&Node<'t>) -> bool,
        each: &mut impl FnMut(Part<'a, 't>),
    ) {
        each(self);
        let parts: Vec<_> = match self {
            Part::Code(code) => {
                code.iter().filter(|node| enters(node)).flat_map(Node::parts).collect()
            }
            Part::Block(block) => block.statements.iter().flat_map(Statement::parts).collect(),
        };
        for part in parts {
            part.visit_where(enters, each);
        }
    }

    /// Calls `each` on this part and on all under it.
    pub fn visit(self, each: &mut impl FnMut(Part<'a, 't>)) {
        self.visit_where(&|_| true, each);
    }

    /// The same, but for the closures, `async` blocks and items, which are no part of this code's flow.
    pub fn visit_own(self, each: &mut impl FnMut(Part<'a, 't>)) {
        self.visit_where(&|node| !matches!(node, Node::Plain(_) | Node::Item(_)), each);
    }

    /// Calls `each` on every node in this part, at any depth.
    pub fn each_node(self, mut each: impl FnMut(&'a Node<'t>)) {
        self.visit(&mut |part| part.code().iter().for_each(&mut each));
    }
}

impl<'t> Node<'t> {
    /// Whether this node, or any under it, is `wanted`.
    pub fn contains(&self, wanted: &impl Fn(&Node<'t>) -> bool) -> bool {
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
        self.parts().into_iter().flat_map(Part::nodes).collect()
    }

    /// The pieces of this node, in source order.
    pub fn parts(&self) -> Vec<Part<'_, 't>> {
        match self {
            Node::Rust(_)
            | Node::Path(_)
            | Node::Member(_)
            | Node::Operator(_)
            | Node::Assign { .. }
            | Node::Pattern(_) => Vec::new(),
            Node::Group(_, code)
            | Node::Fragment(_, code)
            | Node::Plain(code)
            | Node::Inline(code)
            | Node::Item(code)
            | Node::Async(_, code)
            | Node::Await(code, _)
            | Node::Ret(_, code)
            | Node::Init(_, code) => vec![Part::Code(code)],
            Node::Block(block) | Node::Do(block) => vec![Part::Block(block)],
            Node::Logic(operands) => codes(operands.iter().map(|(_, operand)| operand)),
            Node::If(chain) => {
                let branches = chain.branches.iter();
                branches
                    .flat_map(|case| [Part::Code(&case.condition), Part::Block(&case.block)])
                    .chain(chain.otherwise.iter().map(|(_, block)| Part::Block(block)))
                    .collect()
            }
            Node::Match(matched) => {
                codes([&matched.scrutinee].into_iter().chain(of_arms(&matched.arms)))
            }
            Node::Macro(call) => match &call.arguments {
                Arguments::Expressions(code) | Arguments::Definition(code) => codes([code]),
                Arguments::Select(_, arms) => codes(of_arms(arms)),
                Arguments::Unknown(block, _) => vec![Part::Block(block)],
            },
            Node::Case(case) => {
                codes([&case.scrutinee].into_iter().chain(case.arms.iter().map(|arm| &arm.body)))
            }
            Node::Effect(effect) => effect.parts(),
            Node::Invalid(_, pieces) => codes(pieces),
        }
    }
}

impl<'t> Effect<'t> {
    fn parts(&self) -> Vec<Part<'_, 't>> {
        match self {
            Effect::Yield(_, code) | Effect::Return(_, code) | Effect::Ends(_, code) => {
                codes([code])
            }
            Effect::Guard(operation) | Effect::Run(operation, _) => codes([&operation.code]),
            Effect::Then(operations, rest) => {
                codes(operations.iter().map(|operation| &operation.code).chain([rest]))
            }
            Effect::Gcase(operation, arms) => {
                codes([&operation.code].into_iter().chain(arms.iter().map(|arm| &arm.body)))
            }
            Effect::Raise(raise) => codes([&raise.payload]),
            Effect::Handle(handle) => vec![Part::Block(&handle.body), Part::Block(&handle.handler)],
            Effect::Handleit(looped) => vec![Part::Code(&looped.start), Part::Block(&looped.body)],
            Effect::System(system) => {
                let equations = system.equations.iter().map(|equation| Part::Block(&equation.body));
                [Part::Code(&system.start.payload)].into_iter().chain(equations).collect()
            }
            Effect::Loop(looped) => {
                vec![Part::Code(looped.kind.operand()), Part::Block(&looped.body)]
            }
            Effect::Labelled(_, _, block) => vec![Part::Block(block)],
            Effect::Jump(jump) => codes([&jump.value]),
            Effect::Try(tried) => codes([&tried.operand]),
        }
    }
}

impl<'t> Statement<'t> {
    fn parts(&self) -> Vec<Part<'_, 't>> {
        match &self.kind {
            StatementKind::Code(code) => codes([code]),
            StatementKind::Let(binding) => {
                let value = binding.value.iter().map(|(_, value)| Part::Code(value));
                value.chain(binding.otherwise.iter().map(|(_, block)| Part::Block(block))).collect()
            }
        }
    }

    /// The nodes directly in this statement.
    pub fn nodes(&self) -> Vec<&Node<'t>> {
        self.parts().into_iter().flat_map(Part::nodes).collect()
    }
}

fn codes<'a, 't>(codes: impl IntoIterator<Item = &'a Vec<Node<'t>>>) -> Vec<Part<'a, 't>> {
    codes.into_iter().map(|code| Part::Code(code)).collect()
}

fn of_arms<'a, 't>(arms: &'a [Arm<'t>]) -> impl Iterator<Item = &'a Vec<Node<'t>>> {
    arms.iter().flat_map(|arm| [&arm.head, &arm.body])
}
