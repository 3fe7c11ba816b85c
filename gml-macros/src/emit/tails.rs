//! Finding the computations that the paper would run, where Rust only makes a value of them.

use std::collections::{HashMap, HashSet};

use gml_syntax::lower::calls::{lone_operation, operation_before_and};
use gml_syntax::syntax::{
    Arguments, Block, Body, Effect, Flavour, Let, LoopKind, Node, Statement, StatementKind,
    as_call, last_name,
};
use gml_syntax::tokens::Token;
use gml_syntax::walk::Part;

/// Where a call such as `put(x)` stands without being run.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Unrun {
    Statement,
    BeforeAnd,
    Tail,
}

/// Those calls, by the position of their name.
pub fn unrun_operations<'t>(body: &Body<'t>) -> HashMap<usize, Unrun> {
    let mut found = HashMap::new();
    // Elsewhere, the name is the user's own.
    let lone_ask = |code: &[Node<'t>]| {
        called_name(code)
            .filter(|name| body.header.asks.is_some() && code.len() == 2 && name.is_word("ask"))
    };
    let mut leaves = Vec::new();
    block_leaves(&body.block, &mut leaves);
    Part::Block(&body.block).visit_where(&|node| !is_foreign(node), &mut |part| match part {
        Part::Code(code) => {
            let name = operation_before_and(code);
            found.extend(name.map(|name| (name.position, Unrun::BeforeAnd)));
        }
        Part::Block(block) => {
            for statement in &block.statements {
                statement_leaves(statement, &mut leaves, &mut found);
                if let (StatementKind::Code(code), Some(_)) = (&statement.kind, statement.semicolon)
                {
                    found.extend(lone_ask(code).map(|name| (name.position, Unrun::Statement)));
                }
            }
        }
    });
    let named =
        leaves.into_iter().filter_map(|leaf| lone_operation(leaf).or_else(|| lone_ask(leaf)));
    for name in named {
        found.entry(name.position).or_insert(Unrun::Tail);
    }
    found
}

/// The positions of the awaits that are likely to be given a computation: `put(x).await` and its kin, and
/// any in a dialogue. Those in a macro are left out, since it may quote them.
pub fn doubtful_awaits(body: &Body<'_>) -> HashSet<usize> {
    let mut found = HashSet::new();
    if body.flavour != Flavour::Gml {
        return found;
    }
    let is_own = |node: &Node<'_>| !is_foreign(node) && !matches!(node, Node::Macro(_));
    Part::Block(&body.block).visit_where(&is_own, &mut |part| {
        for node in part.code() {
            if let Node::Await(operand, tokens) = node
                && !matches!(operand[..], [Node::Effect(_)])
                && (body.header.asks.is_some() || lone_operation(operand).is_some())
            {
                found.insert(tokens[1].position);
            }
        }
    });
    found
}

/// The name of the function whose call `code` starts with.
pub fn called_name<'t>(code: &[Node<'t>]) -> Option<&'t Token> {
    last_name(as_call(code.get(..2)?)?.0)
}

/// Code that is not the body's is left as it is.
pub fn is_foreign(node: &Node<'_>) -> bool {
    match node {
        Node::Macro(call) => {
            matches!(call.arguments, Arguments::Unknown(..) | Arguments::Definition(_))
        }
        _ => matches!(node, Node::Plain(_) | Node::Item(_)),
    }
}

fn statement_leaves<'a, 't>(
    statement: &'a Statement<'t>,
    leaves: &mut Vec<&'a [Node<'t>]>,
    found: &mut HashMap<usize, Unrun>,
) {
    match &statement.kind {
        StatementKind::Code(code) => match lone_operation(code) {
            // `pred(n);` loses no step, and has a warning of its own.
            Some(name) if statement.semicolon.is_some() && !name.is_word("pred") => {
                found.insert(name.position, Unrun::Statement);
            }
            // The value of a form that stands as a statement is dropped. So is that of a loop's body.
            None if statement.semicolon.is_some() => code_leaves(code, leaves),
            _ => {}
        },
        StatementKind::Let(binding) => {
            if let Let { keyword: None, value: Some((_, value)), .. } = &**binding {
                code_leaves(value, leaves);
            }
        }
    }
}

/// The first token of the first plain expression that may give this block's value and be a computation.
/// There is none if one of them is a call such as `put(x)`, which is checked where it stands.
pub fn doubtful_result<'t>(block: &Block<'t>) -> Option<&'t Token> {
    let mut leaves = Vec::new();
    block_leaves(block, &mut leaves);
    first_doubtful(&leaves)
}

/// The same for the right of a `<-`.
pub fn doubtful_value<'t>(code: &[Node<'t>]) -> Option<&'t Token> {
    let mut leaves = Vec::new();
    code_leaves(code, &mut leaves);
    first_doubtful(&leaves)
}

fn first_doubtful<'t>(leaves: &[&[Node<'t>]]) -> Option<&'t Token> {
    if leaves.iter().any(|leaf| lone_operation(leaf).is_some()) {
        return None;
    }
    let is_operator = |node: &Node| matches!(node, Node::Operator(_) | Node::Assign { .. });
    leaves.iter().filter(|leaf| !leaf.iter().any(is_operator)).find_map(|leaf| first_name(leaf))
}

/// The token that a chain of calls starts with, unless that is a literal, a form or a constructor.
fn first_name<'t>(code: &[Node<'t>]) -> Option<&'t Token> {
    match code {
        [Node::Path([name]), _] if matches!(name.text(), "Ok" | "Err" | "Some") => None,
        [Node::Path(path), ..] => path.first(),
        // The tokens of a nested body.
        [Node::Rust(first), ..] => first.is_name().then_some(*first),
        [Node::Await(operand, _) | Node::Group(_, operand), ..] => first_name(operand),
        [Node::Macro(call), ..] if matches!(call.arguments, Arguments::Unknown(..)) => {
            call.path.first()
        }
        [Node::Effect(effect), ..] => match &**effect {
            Effect::Try(tried) => first_name(&tried.operand),
            _ => None,
        },
        _ => None,
    }
}

fn block_leaves<'a, 't>(block: &'a Block<'t>, leaves: &mut Vec<&'a [Node<'t>]>) {
    if let Some(Statement { kind: StatementKind::Code(code), semicolon: None, .. }) =
        block.statements.last()
    {
        code_leaves(code, leaves);
    }
}

/// The expressions that may give the value of `code`, through its blocks and branches.
fn code_leaves<'a, 't>(code: &'a [Node<'t>], leaves: &mut Vec<&'a [Node<'t>]>) {
    let [node] = code else { return leaves.push(code) };
    let parts = node.parts();
    let tails: Vec<_> = match node {
        Node::Block(_) | Node::Do(_) | Node::Fragment(..) => parts,
        Node::Group(..) if node.is_parenthesised() => parts,
        Node::If(_) => parts.into_iter().filter(|part| matches!(part, Part::Block(_))).collect(),
        Node::Match(matched) => matched.arms.iter().map(|arm| Part::Code(&arm.body)).collect(),
        Node::Case(_) => parts[1..].to_vec(),
        Node::Effect(effect) => match &**effect {
            Effect::Handle(_) | Effect::Labelled(..) => parts,
            Effect::Gcase(..) | Effect::Handleit(_) | Effect::System(_) => parts[1..].to_vec(),
            Effect::Then(_, rest) => vec![Part::Code(rest)],
            Effect::Loop(looped) => {
                // A lap's value is dropped, so only an operation by name matters there.
                let mut lap = Vec::new();
                block_leaves(&looped.body, &mut lap);
                return leaves
                    .extend(lap.into_iter().filter(|leaf| lone_operation(leaf).is_some()));
            }
            _ => return leaves.push(code),
        },
        _ => return leaves.push(code),
    };
    for tail in tails {
        match tail {
            Part::Code(code) => code_leaves(code, leaves),
            Part::Block(block) => block_leaves(block, leaves),
        }
    }
}

/// What the end of a block says about its type.
#[derive(PartialEq, Eq)]
pub enum Ending {
    /// Control gets there, and finds no value.
    Unit,
    /// It has no value, but may never be reached.
    UnitOrNever,
    Value,
}

pub fn ending(block: &Block<'_>) -> Ending {
    let Some((last, earlier)) = block.statements.split_last() else { return Ending::Unit };
    let has_semicolon = last.semicolon.is_some();
    let StatementKind::Code(code) = &last.kind else { return Ending::UnitOrNever };
    let is_unit = match &code[..] {
        [Node::Effect(effect)] => match &**effect {
            Effect::Yield(..) => true,
            Effect::Loop(looped) if matches!(looped.kind, LoopKind::Loop) => {
                return Ending::UnitOrNever;
            }
            Effect::Loop(_) => true,
            Effect::Try(tried) => has_semicolon && tried.written_err().is_none(),
            _ => false,
        },
        [Node::If(chain)] => chain.otherwise.is_none(),
        [Node::Macro(call)] => has_semicolon && matches!(call.arguments, Arguments::Expressions(_)),
        _ => false,
    };
    let may_end_early = |statement: &Statement| {
        matches!(statement.lone_node(), Some(Node::Effect(effect)) if match &**effect {
            Effect::Loop(looped) => matches!(looped.kind, LoopKind::Loop),
            effect => matches!(effect, Effect::Return(..) | Effect::Ends(..) | Effect::Raise(_)),
        })
    };
    let mut returns_value = false;
    Part::Block(block).each_node(|node| {
        returns_value |= matches!(node, Node::Effect(effect) if matches!(&**effect, Effect::Return(_, value) if !value.is_empty()));
    });
    if is_unit
        && last.attributes.0.is_empty()
        && !returns_value
        && !earlier.iter().any(may_end_early)
    {
        Ending::Unit
    } else if is_unit || has_semicolon {
        Ending::UnitOrNever
    } else {
        Ending::Value
    }
}
