//! What names suggest, where the code that they stand for cannot be seen.
//!
//! The calls whose behaviour is documented are in `gml_syntax::known`. These lists are weaker: they
//! are English, and most of them can only make the finder silent.

use crate::tree::{Call, ExprId, Name, Type};

/// The step from an iterator to its item, in a variable's origin.
pub const ITEM: &str = "item";

/// A call with one of these words may well wait.
#[rustfmt::skip]
pub const WAITING: &[&str] = &[
    "sleep", "delay", "wait", "await", "backoff", "pause", "throttle", "park", "idle", "timeout", "blocking",
    "limiter", "waitpid", "epoll", "kevent", "wfi", "wfe",
];

/// A source with one of these words in its name or its origin waits each time, and has no end.
#[rustfmt::skip]
pub const ENDLESS: &[&str] = &[
    "signal", "signals", "sig", "sigint", "sigterm", "sighup", "sigquit", "sigusr", "sigchld", "sigwinch",
    "hangup", "hup", "ctrl", "interval", "ticker", "tick", "timer", "swarm", "backoff", "never", "pending",
    "repeat", "cycle", "after",
];

/// What is called a channel's receiving half.
pub const RECEIVERS: &[&str] =
    &["rx", "receiver", "recv", "channel", "chan", "subscribe", "unbounded", "bounded"];

/// What is called a listening socket, or its stream of connections.
pub const LISTENERS: &[&str] = &["listener", "incoming"];

/// The errors of a channel that has closed.
pub const CLOSED: &[&str] = &["Closed", "Disconnected", "RecvError", "Canceled"];

/// A call with one of these words takes input, so that each call may give something else.
#[rustfmt::skip]
pub const RECEIVING: &[&str] = &[
    "recv", "receive", "next", "read", "readline", "poll", "pop", "dequeue", "accept", "event", "input",
    "prompt", "interact",
];

/// So may one with one of these.
const RANDOM: &[&str] =
    &["rand", "random", "rng", "gen", "generate", "uuid", "v4", "choose", "fresh", "unique"];

/// A call with one of these words looks for a whole message in a buffer.
pub const PARSING: &[&str] = &["parse", "decode", "deserialize", "check"];

/// A blocking call that starts with one of these has failures that last.
pub const CONNECTING: &[&str] = &["connect", "reconnect", "bind", "open"];

/// A call with one of these words may tell other tasks to stop.
#[rustfmt::skip]
pub const SIGNALLING: &[&str] = &[
    "abort", "cancel", "close", "disconnect", "exit", "kill", "notify", "quit", "send", "set", "shutdown",
    "signal", "stop", "store", "swap", "terminate", "trigger",
];

/// A call that starts with one of these hands data on, and succeeds whatever the data is.
pub const FORWARDING: &[&str] = &["send", "write", "flush", "feed", "emit", "publish", "blocking"];

/// A method that starts with one of these gives its receiver something new, or a new start.
#[rustfmt::skip]
pub const RENEWING: &[&str] = &[
    "add", "append", "extend", "insert", "push", "put", "reconnect", "register", "reopen", "replace",
    "reset", "restart", "resubscribe", "rewind", "seek", "set", "spawn", "store", "subscribe", "swap",
];

/// A method that starts with one of these changes its receiver, even through a `&`.
#[rustfmt::skip]
const CHANGING: &[&str] = &[
    "advance", "clear", "compare", "consume", "decrement", "drain", "fetch", "inc", "increment", "next",
    "pop", "remove", "retain", "skip", "take", "truncate", "update",
];

/// A call that starts with one of these answers at once, and changes nothing.
#[rustfmt::skip]
const INSTANT: &[&str] = &[
    "abs", "all", "any", "as", "borrow", "bytes", "can", "capacity", "chars", "checked", "clone", "cloned", "cmp",
    "contains", "copied", "count", "default", "deref", "display", "duration", "elapsed", "ends", "enumerate",
    "eq", "exists", "first", "from", "has", "into", "is", "iter", "keys", "kind", "last", "len", "load", "max",
    "min", "needs", "now", "position", "remaining", "saturating", "should", "starts", "to", "trim", "upgrade",
    "values", "windows", "wrapping",
];

/// A call that starts with one of these changes nothing, but may take time.
const READING: &[&str] =
    &["get", "peek", "id", "name", "local", "peer", "post", "request", "find", "parse", "with"];

/// The methods whose value stands for their receiver: views of it, guards of it and copies of it.
#[rustfmt::skip]
const VIEWS: &[&str] = &[
    "as_bytes", "as_deref", "as_deref_mut", "as_mut", "as_mut_slice", "as_pin_mut", "as_ref", "as_slice", "as_str",
    "borrow", "borrow_mut", "by_ref", "deref", "deref_mut", "get_pin_mut", "get_ref", "get_unchecked_mut",
    "inner_mut", "project", "reader",
];

/// The methods that give the same future, dressed up.
#[rustfmt::skip]
pub const FUTURE_WRAPPERS: &[&str] = &[
    "as_mut", "boxed", "boxed_local", "compat", "context", "err_into", "fuse", "in_current_span",
    "inspect_err", "instrument", "into_future", "map_err", "with_context",
];

/// The methods that leave something empty as it is, or give something empty for it.
#[rustfmt::skip]
pub const KEEPING_EMPTY: &[&str] = &[
    "bytes", "chars", "chunks", "dedup", "dedup_by", "drain", "enumerate", "filled", "filter", "into", "into_iter",
    "iter", "iter_mut", "lines", "map", "retain", "rev", "reverse", "sort", "sort_by", "sort_by_key", "split_whitespace",
    "to_ascii_lowercase", "to_lowercase", "to_owned", "to_string", "to_uppercase", "to_vec", "trim", "trim_end",
    "trim_end_matches", "trim_start",
];

/// The macros that make a value of their arguments, and do nothing else.
#[rustfmt::skip]
pub const FORMATTING_MACROS: &[&str] = &[
    "anyhow", "concat", "env", "eyre", "file", "format", "format_args", "format_err", "json", "line",
    "module_path", "stringify", "vec", "write", "writeln",
];

/// The words of `snake_case` or `CamelCase`.
fn split(name: &str) -> impl Iterator<Item = &str> {
    name.split('_').flat_map(|mut rest| {
        std::iter::from_fn(move || {
            let starts_word =
                |pair: &[u8]| pair[1].is_ascii_uppercase() && !pair[0].is_ascii_uppercase();
            let length =
                rest.as_bytes().windows(2).position(starts_word).map_or(rest.len(), |at| at + 1);
            let word;
            (word, rest) = rest.split_at(length);
            (!word.is_empty()).then_some(word)
        })
    })
}

/// Whether one of a name's words is in the list. A number after the word does not count.
pub fn has(name: &str, list: &[&str]) -> bool {
    split(name).any(|word| {
        let stem = word.trim_end_matches(|it: char| it.is_ascii_digit());
        list.iter()
            .any(|listed| word.eq_ignore_ascii_case(listed) || stem.eq_ignore_ascii_case(listed))
    })
}

/// Whether a name starts with a word of the list, be it after `try_`.
pub fn starts(name: &str, list: &[&str]) -> bool {
    name.trim_start_matches("try_").split('_').next().is_some_and(|verb| list.contains(&verb))
}

pub fn is_capitalised(name: &str) -> bool {
    name.starts_with(char::is_uppercase)
}

/// Whether this is `LIKE_THIS`, and so no variant.
pub fn is_constant(name: &str) -> bool {
    name.len() > 1 && is_capitalised(name) && !name.contains(char::is_lowercase)
}

/// Whether a capitalised function is one of a C library, such as `WaitForSingleObject`, and no variant.
pub fn is_foreign_function(name: &str, qualifier: &[Name]) -> bool {
    let is_of_type = qualifier.last().is_some_and(|last| is_capitalised(last));
    !is_of_type
        && (split(name).count() > 2 || has(name, WAITING) || has(name, &["get", "read", "peek"]))
}

/// Whether a macro only logs or measures.
pub fn logs(name: &str) -> bool {
    #[rustfmt::skip]
    const LOGGING: &[&str] = &[
        "counter", "crit", "dbg", "debug", "emit", "eprint", "eprintln", "error", "event", "gauge", "histogram",
        "info", "log", "print", "println", "span", "trace", "warn", "warning",
    ];
    has(name, LOGGING)
        && !has(name, &["bail", "break", "continue", "exit", "on", "or", "return", "try"])
}

pub fn is_instant(name: &str) -> bool {
    starts(name, INSTANT) && !name.ends_with("_mut")
}

pub fn only_reads(name: &str) -> bool {
    is_instant(name) || (starts(name, READING) && !name.ends_with("_mut"))
}

pub fn changes_its_receiver(name: &str) -> bool {
    starts(name, CHANGING) || starts(name, RENEWING) || name.ends_with("_mut")
}

/// Whether the same call may give something else each time.
pub fn varies(call: &Call) -> bool {
    let mut names = call.qualifier.iter().chain([&call.name]);
    has(&call.name, RECEIVING) || names.any(|name| has(name, RANDOM))
}

pub fn reads_the_clock(name: &str) -> bool {
    matches!(name, "now" | "elapsed")
}

pub fn is_view(name: &str) -> bool {
    VIEWS.contains(&name)
}

/// Whether what a method gives is its receiver, or is inside it.
pub fn gives_its_receiver(name: &str) -> bool {
    is_view(name) || matches!(name, "expect" | "get_mut" | "lock" | "read" | "unwrap" | "write")
}

/// Whether a type, whose own name is given, is a future or a pointer to one.
pub fn is_future(name: &str, written: &Type) -> bool {
    let inner = written.arguments.first().filter(|_| matches!(name, "Pin" | "Box"));
    name.ends_with("Future")
        || inner.is_some_and(|it| it.path.last().is_some_and(|name| is_future(name, it)))
}

/// The futures that are awaited when this call's future is.
pub fn wrapped_futures(call: &Call) -> Vec<ExprId> {
    match (call.name.as_str(), call.receiver, &call.arguments[..]) {
        ("timeout" | "timeout_at" | "with_timeout", None, [_, future]) => vec![*future],
        ("timeout" | "timeout_at", Some(future), [_]) => vec![future],
        ("select" | "race" | "join", None, futures) => futures.to_vec(),
        ("pin", None, [future]) => vec![*future],
        ("map" | "then" | "and_then" | "or" | "race" | "or_else" | "map_ok", Some(future), _) => {
            vec![future]
        }
        (name, Some(future), _) if FUTURE_WRAPPERS.contains(&name) => vec![future],
        _ => Vec::new(),
    }
}

/// The future that this call runs without an `await`.
pub fn future_run_by(call: &Call) -> Option<ExprId> {
    match (call.name.as_str(), &call.arguments[..]) {
        ("block_on" | "now_or_never", [future]) => Some(*future),
        ("now_or_never", []) => call.receiver,
        _ => None,
    }
}

/// Whether a call gives the two halves of a new channel.
pub fn makes_a_channel(call: &Call) -> bool {
    call.receiver.is_none() && has(&call.name, &["channel", "bounded", "unbounded", "broadcast"])
}
