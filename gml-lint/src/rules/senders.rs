//! Whether a channel is kept open for as long as a loop runs.

use crate::index::{Index, Ty, Types};
use crate::laps::{Met, Subject};
use crate::tree::*;
use crate::words;

/// How many fields deep a sender is looked for.
const NESTING: usize = 3;

pub fn keep_it_open(subject: &Subject<'_>, met: &Met) -> bool {
    let Some(source) = met.source.as_ref().filter(|place| place.slot.frame == 0) else {
        return true;
    };
    let (index, function) = (subject.index, subject.function);
    let (types, receiver) = (Types::new(index, subject.id), source.slot.local);
    if function[receiver].is_assigned_later || words::has(&function[receiver].name, words::ENDLESS)
    {
        return true;
    }
    let whole = types.of_local(receiver);
    let message = source
        .fields
        .iter()
        .fold(whole, |ty, field| match index.field(&ty, None, *field) {
            // The inside of an `Option` has the same `Ty` as the whole.
            inside if !inside.is_known() && *field == "0" => ty,
            inside => inside,
        })
        .content();
    let name =
        source.fields.iter().rfind(|it| **it != "0").copied().unwrap_or(function[receiver].name);
    let maker = source.fields.is_empty().then(|| maker(function, receiver)).flatten();

    // The other half of a socket does not keep this one open.
    if maker.is_some_and(|(_, call)| call.name == "split" && call.arguments.is_empty()) {
        return false;
    }

    // As in `let (watcher, events) = match ..`, where no one call can be named.
    let comes_with_it = |local: LocalId| {
        let Origin { value, steps, .. } = &function[receiver].origin;
        let is_of_pair = steps.last().is_some_and(|(variant, _)| *variant == TUPLE);
        let pair = value.filter(|_| is_of_pair && maker.is_none() && source.fields.is_empty());
        pair.is_some_and(|pair| has_other_half(function, local, pair, receiver, 0))
    };

    let mut held =
        (0..subject.looped.first_local.0).map(LocalId).filter(|local| is_held(subject, *local));
    held.any(|local| {
        let is_other_half =
            |(at, _): (ExprId, &Call)| has_other_half(function, local, at, receiver, NESTING);
        let is_owner = |(_, call): (ExprId, &Call)| {
            !words::starts(&call.name, &["into", "take", "split"])
                && first_receiver(function, call) == Some(local)
        };
        maker.is_some_and(|it| is_other_half(it) || is_owner(it))
            || comes_with_it(local)
            || are_halves(&function[local].name, &name)
            || holds_sender(index, &types.of_local(local), (&message, name), NESTING)
    }) || maker.is_some_and(|(_, call)| is_static(function, call))
        || maker.is_some_and(|(pair, _)| is_kept_elsewhere(subject, pair, receiver))
        || is_in_unseen_struct(index, met)
}

/// The call that made a variable's value, through clones, wrappers and other variables.
pub fn maker(function: &Function, local: LocalId) -> Option<(ExprId, &Call)> {
    let mut at = function[local].origin.value?;
    loop {
        at = match &function[at] {
            Expr::Local(local) => function[*local].origin.value?,
            Expr::Await(inner) | Expr::Try(inner) | Expr::Borrow { place: inner, .. } => *inner,
            Expr::Field(whole, name) => {
                let Expr::Local(whole) = function[*whole] else { return None };
                let Expr::Build(_, fields) = &function[function.value_of(whole)?] else {
                    return None;
                };
                fields.iter().find(|(field, _)| field == name)?.1
            }
            Expr::Call(call) => match (call.name.as_str(), call.receiver, &call.arguments[..]) {
                ("clone" | "fuse" | "unwrap" | "expect" | "lock", Some(inner), _) => inner,
                ("new", None, [inner]) if call.qualifier.last().is_some_and(|it| *it == "Arc") => {
                    *inner
                }
                ("new" | "pin", None, [inner]) if matches!(function[*inner], Expr::Local(_)) => {
                    *inner
                }
                _ => return Some((at, call)),
            },
            _ => return None,
        };
    }
}

/// The variable at the start of a chain of calls such as `session.subscriber(key).history()`.
fn first_receiver(function: &Function, call: &Call) -> Option<LocalId> {
    let mut at = call.receiver?;
    loop {
        at = match &function[at] {
            Expr::Local(local) => return Some(*local),
            Expr::Call(call) if !words::starts(&call.name, &["take"]) => call.receiver?,
            Expr::Field(inner, _) | Expr::Await(inner) | Expr::Try(inner) => *inner,
            _ => return None,
        };
    }
}

/// Whether a variable is the sender that the call `pair` made with this receiver, or was built from it.
fn has_other_half(
    function: &Function,
    local: LocalId,
    pair: ExprId,
    receiver: LocalId,
    nesting: usize,
) -> bool {
    if local == receiver || words::has(&function[local].name, &["rx", "receiver"]) {
        return false;
    }
    let mut parts: Vec<_> = function.value_of(local).filter(|_| nesting > 0).into_iter().collect();
    while let Some(part) = parts.pop() {
        match &function[part] {
            Expr::Local(inner) if has_other_half(function, *inner, pair, receiver, nesting - 1) => {
                return true;
            }
            Expr::Build(_, fields) => parts.extend(fields.iter().map(|(_, field)| field)),
            Expr::Closure(closure) if !closure.runs_elsewhere => {
                parts.extend(function.captures(closure).map(|(at, _)| at));
            }
            Expr::Call(call) if call.receiver.is_none() && !words::has(&call.name, &["spawn"]) => {
                parts.extend(&call.arguments)
            }
            Expr::Call(call) if matches!(call.name.as_str(), "clone" | "unwrap") => {
                parts.extend(call.receiver)
            }
            Expr::Await(inner) | Expr::Try(inner) => parts.push(*inner),
            _ => {}
        }
    }
    function[local].origin.value == Some(pair)
}

/// Whether a variable's value lives while the loop runs: the loop's own task has it, and has not given it away.
fn is_held(subject: &Subject<'_>, local: LocalId) -> bool {
    let function = subject.function;
    let task = function.between(subject.at, function.body).find_map(|(_, expr)| match expr {
        Expr::Closure(closure)
            if closure.first <= subject.looped.first
                && closure.is_move
                && (closure.runs_elsewhere || !closure.is_async) =>
        {
            Some(closure)
        }
        _ => None,
    });
    let (first, last) = task.map_or((ExprId(0), function.body), |task| (task.first, task.body));
    let is_it = |at: &ExprId| matches!(function[*at], Expr::Local(it) if it == local);
    let is_used = |first, last| function.between(first, last).any(|(at, _)| is_it(&at));
    let is_given_away =
        function.between(first, subject.looped.first).any(|(at, expr)| match expr {
            Expr::Call(call) => call.arguments.iter().any(is_it),
            Expr::Build(_, fields) => fields.iter().any(|(_, field)| is_it(field)),
            Expr::Let(declaration) => is_it(&declaration.value),
            Expr::Assign(_, value) => is_it(value),
            Expr::Closure(closure) => closure.is_move && is_used(closure.first, at),
            _ => false,
        });
    let is_the_tasks = task.is_none_or(|task| local >= task.first_local) || is_used(first, last);
    function[local].scope.contains(&subject.at)
        && (is_used(subject.looped.first, last) || is_the_tasks && !is_given_away)
}

/// Whether these are named as the two halves of one channel, like `job_tx` and `job_rx`.
fn are_halves(sender: &str, receiver: &str) -> bool {
    let stem = |name: &str, halves: &[&str]| {
        let (half, rest): (Vec<_>, Vec<_>) =
            name.split('_').partition(|word| halves.contains(word));
        (!half.is_empty()).then(|| rest.concat()).filter(|stem| !stem.is_empty())
    };
    stem(sender, &["tx", "sender", "send"])
        .is_some_and(|it| Some(it) == stem(receiver, &["rx", "receiver", "recv"]))
}

/// Whether a value of this type has a sender for the receiver of this message and name.
fn holds_sender(index: &Index, ty: &Ty, receiver: (&Ty, Name), nesting: usize) -> bool {
    let (message, name) = receiver;
    if words::has(&ty.name, &["sender"])
        && !words::has(&ty.name, &["weak"])
        && !ty.arguments.is_empty()
    {
        return message.is_known() && ty.arguments[0] == *message;
    }
    let has_other_half = !index.fields(ty, |_, field| are_halves(&field, &name)).is_empty();
    has_other_half
        || nesting > 0
            && index
                .fields(ty, |_, _| true)
                .iter()
                .any(|field| holds_sender(index, field, receiver, nesting - 1))
}

/// Whether the receiver is subscribed to a static, which is never dropped.
fn is_static(function: &Function, maker: &Call) -> bool {
    let mut at = maker.receiver;
    while let Some(expr) = at.map(|at| &function[at]) {
        at = match expr {
            Expr::Path(path) => return path.last().is_some_and(|it| words::is_constant(it)),
            Expr::Field(base, _) => Some(*base),
            Expr::Call(call) => call.receiver,
            _ => None,
        };
    }
    false
}

/// Whether the sender of a pair has gone to a callback, which may be kept for good, or to a task that never ends.
fn is_kept_elsewhere(subject: &Subject<'_>, pair: ExprId, receiver: LocalId) -> bool {
    let function = subject.function;
    function.between(pair, subject.looped.first).any(|(_, expr)| {
        let Expr::Closure(closure) = expr else { return false };
        let is_sender = |(_, local)| has_other_half(function, local, pair, receiver, NESTING);
        closure.is_move
            && function.captures(closure).any(is_sender)
            && (!closure.runs_elsewhere || never_ends(function, closure))
    })
}

/// Whether a task has a `loop`, and no written way out of anything.
fn never_ends(function: &Function, task: &Closure) -> bool {
    let code = || function.between(task.first, task.body).map(|(_, expr)| expr);
    code().any(|expr| matches!(expr, Expr::Loop(it) if matches!(it.head, Head::Loop)))
        && !code().any(|expr| {
            matches!(
                expr,
                Expr::Break(..) | Expr::Return(_) | Expr::Try(_) | Expr::Panic | Expr::Opaque
            )
        })
}

/// Whether the receiver is a field, or a clone of one, of a type that the workspace does not define.
/// Such a type may hold the sender too.
fn is_in_unseen_struct(index: &Index, met: &Met) -> bool {
    let function = index.function(met.function);
    let mut next = Some(met.call);
    while let Some(at) = next {
        next = match &function[at] {
            Expr::Call(call) if at == met.call || call.name == "clone" => call.receiver,
            Expr::Local(local) => function.value_of(*local),
            Expr::Borrow { place, .. } => Some(*place),
            Expr::Field(holder, name) if !name.starts_with(char::is_numeric) => {
                return Types::new(index, met.function).of(*holder).item.is_none();
            }
            _ => None,
        };
    }
    false
}
