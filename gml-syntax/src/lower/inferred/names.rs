//! The names that only the check needs. What a call is comes from [`crate::known`].

/// The known calls whose misuse stops a build. That of any other is a warning.
///
/// Add nothing here: code that compiles with a release has to go on compiling.
#[rustfmt::skip]
pub const ENFORCED: &[&str] = &[
    "timeout", "timeout_at", "with_timeout",
    "lock", "lock_owned", "read_owned", "write_owned", "upgradable_read", "acquire", "acquire_owned",
    "acquire_many", "acquire_many_owned", "yield_now", "ready", "consume_budget",
    "next", "try_next", "recv", "recv_async", "recv_timeout", "changed", "accept", "join_next",
    "join_next_with_id", "next_line", "next_entry", "next_segment", "read_exact",
    "read", "read_buf", "read_line", "read_until", "read_vectored", "read_to_end", "read_to_string",
    "fill_buf", "recv_many",
];

/// Known calls whose names are too common to go by, with no types to tell them from a user's own.
pub const TOO_COMMON: &[&str] =
    &["read_chunk", "read_chunks", "reserve", "reserve_owned", "reserve_many"];

/// Any call with one of these among the words of its name is a timer. So is one with `tick`, in part.
pub const TIMER_WORDS: &[&str] = &["sleep", "delay", "backoff", "notified"];

/// So is a function of a type with one of these, and in part the `next` of such a variable.
pub const TIMER_OWNERS: &[&str] = &["timer", "delay", "interval", "ticker"];

/// The `recv` of a variable of one of these names waits for a signal, and is no source.
pub const SIGNALS: &[&str] =
    &["signal", "sigint", "sigterm", "sighup", "sigquit", "hangup", "interrupt", "terminate"];

/// A timeout round one of these is a sleep that can be cut short.
pub const CANCELLATIONS: &[&str] = &["cancelled", "canceled"];

/// The `wait` of a variable with one of these words stays ready, as a barrier's does not.
pub const WAITED_ONCE: &[&str] = &["child", "tracker"];

/// These methods show that a value is a `Result`.
pub const RESULT_METHODS: &[&str] =
    &["context", "expect", "is_err", "is_ok", "map_err", "unwrap", "with_context"];

/// A method with one of these words takes something out of its receiver.
pub const TAKING_WORDS: &[&str] = &["pop", "take", "remove", "recv"];

/// So does one with one of these, unless each lap makes the receiver anew.
pub const ADVANCING_WORDS: &[&str] = &["next", "decode"];

/// A method that starts with one of these changes its receiver in some other way.
#[rustfmt::skip]
pub const CHANGING_VERBS: &[&str] = &[
    "advance", "append", "clear", "consume", "drain", "extend", "fetch", "insert", "push", "replace",
    "retain", "set", "split", "store", "swap", "truncate",
];

/// A call with one of these words changes a `&mut` that it is given, as does one with a verb above.
pub const MOVING_WORDS: &[&str] = &["seek", "skip", "step", "update"];

/// A loop that a method with one of these words can end may be asking what a cancelled token has told it.
#[rustfmt::skip]
pub const ENDING_WORDS: &[&str] = &[
    "alive", "cancelled", "closed", "done", "finished", "running", "shutdown", "stop", "stopped",
    "terminated",
];

/// A call with one of these words uses a socket that is ready.
pub const IO_WORDS: &[&str] = &["io", "read", "recv", "send", "write", "flush", "clear"];

/// A method with one of these words ends a channel that still has a sender.
pub const CLOSING_WORDS: &[&str] = &["close", "disconnect"];

/// The `recv(buffer)` of a variable with one of these words takes a datagram.
pub const SOCKETS: &[&str] = &["udp", "sock", "socket"];

/// A method that starts with one of these tells how much is left in its receiver.
pub const MEASURING_VERBS: &[&str] = &["has", "is", "len"];

/// A call with one of these words keeps its argument beyond the lap.
pub const KEEPING_WORDS: &[&str] = &["spawn", "push", "insert", "forget"];

/// These give an iterator that has an item if their receiver has one.
#[rustfmt::skip]
pub const KEEP_FIRST_ITEM: &[&str] = &[
    "chain", "cloned", "copied", "enumerate", "into_iter", "iter", "iter_mut", "map", "rev", "step_by",
];

/// What a method of `Option` or `Result` does with the outcome of a call.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Method {
    /// Its value succeeds and fails as its receiver does, with the same payload.
    Keeps,
    /// The same, with what may be another payload.
    Maps,
    /// It keeps the payload, but an error that nothing looks at afterwards is thrown away.
    DropsError,
    Flattens,
    /// The path goes on only after a success.
    Unwraps,
    /// A failure is replaced by a value.
    Defaults,
    /// A `bool` that is true after a success, if `on_success`, and otherwise after a failure. If it is
    /// not `exact`, a closure has a say too.
    Tests {
        on_success: bool,
        exact: bool,
    },
}

pub fn method(name: &str) -> Option<Method> {
    Some(match name {
        "as_deref" | "as_mut" | "as_ref" | "clone" | "cloned" | "context" | "copied"
        | "inspect" | "inspect_err" | "map_err" | "ok_or" | "ok_or_else" | "with_context"
        | "wrap_err" | "wrap_err_with" => Method::Keeps,
        "and_then" | "filter" | "into" | "map" | "take" | "transpose" => Method::Maps,
        "ok" => Method::DropsError,
        "flatten" => Method::Flattens,
        "expect" | "unwrap" => Method::Unwraps,
        "map_or" | "map_or_else" | "unwrap_or" | "unwrap_or_default" | "unwrap_or_else" => {
            Method::Defaults
        }
        "is_ok" | "is_some" => Method::Tests { on_success: true, exact: true },
        "is_err" | "is_none" => Method::Tests { on_success: false, exact: true },
        "is_ok_and" | "is_some_and" => Method::Tests { on_success: true, exact: false },
        "is_err_and" => Method::Tests { on_success: false, exact: false },
        _ => return None,
    })
}

/// Whether a method says something of a result, as `is_ok` does, or of a length.
pub fn is_result_method(name: &str) -> bool {
    method(name).is_some() || matches!(name, "len" | "is_empty")
}

/// Whether one of the words of a name, such as `poll_interval`, is in the list.
pub fn has_word(name: &str, words: &[&str]) -> bool {
    name.split('_').any(|word| words.iter().any(|listed| word.eq_ignore_ascii_case(listed)))
}

/// Whether a method's name starts with a verb of the list, be it after `try_`.
pub fn has_verb(name: &str, verbs: &[&str]) -> bool {
    name.trim_start_matches("try_").split('_').next().is_some_and(|verb| verbs.contains(&verb))
}

/// Whether a method takes something out of its receiver.
pub fn takes(name: &str) -> bool {
    has_word(name, TAKING_WORDS) || has_word(name, ADVANCING_WORDS)
}

/// Whether a method is sure to change its receiver. `try_recv` may well find nothing.
pub fn changes(name: &str) -> bool {
    name != "try_recv" && (has_verb(name, TAKING_WORDS) || has_verb(name, CHANGING_VERBS))
}
