//! Every name that the inferred mode knows. They decide only the verdict: a lap that relies on one ticks.

/// What a call is taken to be.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    /// It guards however it ends.
    Timer,
    /// It is a timer if it elapses, and otherwise what its future is.
    Timeout,
    /// It never guards.
    Lock,
    /// Nor does this.
    NoWait,
    /// It can end, and is then always ready. So it guards only where it is seen to succeed.
    Source,
    /// The same, and it succeeds only with a length that is not zero.
    Read,
    /// Not awaited: it takes something out of a collection or a channel, if there is anything.
    Take,
    /// It guards unless it is seen to fail.
    Other,
    /// The same, once it is seen to give a `bool`. `false` is its failure.
    Question,
}

/// Any call with one of these among the words of its name is a timer.
pub const TIMER_WORDS: &[&str] = &["sleep", "tick", "delay", "backoff", "notified"];

/// So is a function of a type, or the `next` of a variable, with one of these.
pub const TIMER_OWNERS: &[&str] = &["timer", "delay", "interval", "ticker"];

/// The `recv` of a variable of one of these names waits for a signal, and so never ends.
pub const SIGNALS: &[&str] =
    &["signal", "sigint", "sigterm", "sighup", "sigquit", "hangup", "interrupt", "terminate"];

/// A timeout round one of these is a sleep that can be cut short.
pub const CANCELLATIONS: &[&str] = &["cancelled", "canceled"];

#[rustfmt::skip]
pub const AWAITED: &[(Kind, &[&str])] = &[
    (Kind::Timeout, &["timeout", "timeout_at", "with_timeout"]),
    (Kind::Lock, &[
        "lock", "lock_owned", "read_owned", "write_owned", "upgradable_read", "acquire",
        "acquire_owned", "acquire_many", "acquire_many_owned",
    ]),
    (Kind::NoWait, &["yield_now", "ready", "consume_budget"]),
    (Kind::Source, &[
        "next", "try_next", "recv", "recv_async", "recv_timeout", "changed", "accept", "join_next",
        "join_next_with_id", "next_line", "next_entry", "next_segment", "read_exact",
    ]),
    (Kind::Read, &[
        "read", "read_buf", "read_line", "read_until", "read_vectored", "read_to_end",
        "read_to_string", "fill_buf", "recv_many",
    ]),
];

/// With no arguments, these take a lock, unless they are seen to give a `Result`.
pub const READ_WRITE_LOCK: &[&str] = &["read", "write"];

/// These methods show that a value is a `Result`.
pub const RESULT_METHODS: &[&str] =
    &["context", "expect", "is_err", "is_ok", "map_err", "unwrap", "with_context"];

/// The macros that end the path unless their condition holds.
pub const ASSERTIONS: &[&str] = &["assert", "assert_ne", "ensure"];

/// The sources that read from a channel, for the words of an error.
pub const CHANNELS: &[&str] = &["recv", "recv_async", "recv_timeout", "changed"];

/// The sources whose failure is an error, and not their end.
pub const FALLIBLE_SOURCES: &[&str] =
    &["accept", "try_next", "next_line", "next_entry", "next_segment", "read_exact"];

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

/// A method that starts with one of these tells how much is left in its receiver.
pub const MEASURING_VERBS: &[&str] = &["has", "is", "len"];

/// The errors that have used something up: messages, time or a signal.
pub const CONSUMING_ERRORS: &[&str] =
    &["Lagged", "Overflowed", "Elapsed", "Timeout", "TimedOut", "Interrupted"];

/// What a method of `Option` or `Result` does with the outcome of an await.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Use {
    /// Its value succeeds and fails as its receiver does.
    Keeps,
    /// The same, but an error that nothing looks at afterwards is thrown away.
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

#[rustfmt::skip]
pub const METHODS: &[(Use, &[&str])] = &[
    (Use::Keeps, &[
        "and_then", "as_deref", "as_mut", "as_ref", "clone", "cloned", "context", "copied", "filter",
        "inspect", "inspect_err", "into", "map", "map_err", "ok_or", "ok_or_else", "take", "transpose",
        "with_context", "wrap_err", "wrap_err_with",
    ]),
    (Use::DropsError, &["ok"]),
    (Use::Flattens, &["flatten"]),
    (Use::Unwraps, &["expect", "unwrap"]),
    (Use::Defaults, &["map_or", "map_or_else", "unwrap_or", "unwrap_or_default", "unwrap_or_else"]),
    (Use::Tests { on_success: true, exact: true }, &["is_ok", "is_some"]),
    (Use::Tests { on_success: false, exact: true }, &["is_err", "is_none"]),
    (Use::Tests { on_success: true, exact: false }, &["is_ok_and", "is_some_and"]),
    (Use::Tests { on_success: false, exact: false }, &["is_err_and"]),
];

pub fn look_up<T: Copy>(table: &[(T, &[&str])], name: &str) -> Option<T> {
    table.iter().find(|(_, names)| names.contains(&name)).map(|&(entry, _)| entry)
}

/// Whether one of the words of a name, such as `poll_interval`, is in the list.
pub fn has_word(name: &str, words: &[&str]) -> bool {
    name.split('_').any(|word| words.iter().any(|listed| word.eq_ignore_ascii_case(listed)))
}

/// Whether a method takes something out of its receiver.
pub fn takes(name: &str) -> bool {
    has_word(name, TAKING_WORDS) || has_word(name, ADVANCING_WORDS)
}

/// Whether a method's name starts with a verb of the list, be it after `try_`.
pub fn has_verb(name: &str, verbs: &[&str]) -> bool {
    name.trim_start_matches("try_").split('_').next().is_some_and(|verb| verbs.contains(&verb))
}
