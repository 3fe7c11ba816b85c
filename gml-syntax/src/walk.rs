//! Visiting the nodes under a node.

use crate::syntax::{Arguments, Arm, Block, Effect, Node, StatementKind};

impl<'t> Node<'t> {
    /// Whether this node, or any under it, is `wanted`.
    pub fn contains(&self, wanted: &impl Fn(&Node<'t>) -> bool) -> bool {
        wanted(self) || self.children().into_iter().any(|child| child.contains(wanted))
    }

    /// The nodes directly under this one.
    pub fn children(&self) -> Vec<&Node<'t>> {
        match self {
            Node::Rust(_) | Node::Pattern(_) | Node::Mark(_) => Vec::new(),
            Node::Group(_, code)
            | Node::Fragment(_, code)
            | Node::Plain(code)
            | Node::Item(code)
            | Node::Ret(_, code)
            | Node::Init(_, code) => code.iter().collect(),
            Node::Block(block) | Node::Do(block) => block.nodes().collect(),
            Node::Logic(operands) => operands.iter().flat_map(|(_, operand)| operand).collect(),
            Node::If(chain) => {
                let branches = chain.branches.iter();
                let branches =
                    branches.flat_map(|case| case.condition.iter().chain(case.block.nodes()));
                branches
                    .chain(chain.otherwise.iter().flat_map(|(_, block)| block.nodes()))
                    .collect()
            }
            Node::Match(matched) => {
                matched.scrutinee.iter().chain(arm_nodes(&matched.arms)).collect()
            }
            Node::Macro(call) => match &call.arguments {
                Arguments::Expressions(code) | Arguments::Definition(code) => code.iter().collect(),
                Arguments::Select(_, arms) => arm_nodes(arms).collect(),
                Arguments::Unknown { block, .. } => block.nodes().collect(),
            },
            Node::Case(case) => {
                case.scrutinee.iter().chain(case.arms.iter().flat_map(|arm| &arm.body)).collect()
            }
            Node::Effect(effect) => effect.children(),
            Node::Invalid(_, pieces) => pieces.iter().flatten().collect(),
        }
    }
}

impl<'t> Effect<'t> {
    fn children(&self) -> Vec<&Node<'t>> {
        match self {
            Effect::Yield(_, code)
            | Effect::Return(_, code)
            | Effect::Ends(_, code)
            | Effect::Bare(_, code) => code.iter().collect(),
            Effect::Guard(operation) | Effect::Run(operation, _) => operation.code.iter().collect(),
            Effect::Then(operations, rest) => {
                operations.iter().flat_map(|operation| &operation.code).chain(rest).collect()
            }
            Effect::Gcase(operation, arms) => {
                operation.code.iter().chain(arms.iter().flat_map(|arm| &arm.body)).collect()
            }
            Effect::Raise(raise) => raise.payload.iter().collect(),
            Effect::Handle(handle) => handle.body.nodes().chain(handle.handler.nodes()).collect(),
            Effect::Handleit(looped) => looped.start.iter().chain(looped.body.nodes()).collect(),
            Effect::Loop(looped) => {
                looped.kind.operand().iter().chain(looped.body.nodes()).collect()
            }
            Effect::Labelled(_, _, block) => block.nodes().collect(),
            Effect::Jump(jump) => jump.value.iter().collect(),
            Effect::Try(tried) => tried.operand.iter().collect(),
        }
    }
}

impl<'t> Block<'t> {
    pub fn nodes(&self) -> impl Iterator<Item = &Node<'t>> {
        self.statements.iter().flat_map(|statement| statement.kind.nodes())
    }
}

impl<'t> StatementKind<'t> {
    pub fn nodes(&self) -> Vec<&Node<'t>> {
        match self {
            StatementKind::Code(code) => code.iter().collect(),
            StatementKind::Let(binding) => {
                let value = binding.value.iter().flat_map(|(_, value)| value);
                value.chain(binding.otherwise.iter().flat_map(|(_, block)| block.nodes())).collect()
            }
        }
    }
}

fn arm_nodes<'a, 't>(arms: &'a [Arm<'t>]) -> impl Iterator<Item = &'a Node<'t>> {
    arms.iter().flat_map(|arm| arm.head.iter().chain(&arm.body))
}
