//! The calls whose behaviour gml knows by name. The check and the finder both read this table.
//!
//! It is checked against the documentation of std 1.95, tokio 1.54, tokio-util 0.7, futures 0.3,
//! flume 0.12, crossbeam 0.8, async-channel 2, smol 2, tonic 0.14, hyper 1 and quinn 0.11, and has a
//! few names from other crates. A name is only a hint, as any type may have a method called `recv`:
//! each reader decides what other evidence it needs.

/// What a call does to the lap that makes it.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub enum Kind {
    /// Waits for time to pass.
    Timer,
    /// Gives what its future gives, or an error once time has passed.
    Timeout,
    /// Waits for the next event, such as a notification.
    Event,
    /// Waits until a socket is ready, which it then stays until an operation would block.
    Readiness,
    /// Waits until something has happened, and is ready for ever after.
    Latch,
    /// Takes a lock, which is free again by the next lap.
    Lock,
    /// Takes a permit, and so waits only if earlier laps have kept theirs.
    Permit,
    /// Lets other work run, and is ready again at once.
    Yield,
    /// Waits for a connection, and fails at once while the process has no descriptor left.
    Accept,
    /// Waits for a message, and gives this at once when the channel has closed.
    Channel(End),
    /// Waits for an item, and gives this at once when the stream has ended or the set is empty.
    Stream(End),
    /// Waits for bytes, and gives this at once at the end of the input.
    Read(End),
    /// Gives the length written, which is zero once nothing more fits.
    Write,
    /// Waits for a datagram. An error uses one up, and there is no end.
    Datagram,
    /// Does not wait: gives a message if there is one, and otherwise says "not yet".
    TryReceive,
}

/// What a source gives, for ever, once it has ended.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub enum End {
    /// `None`.
    None,
    /// `Err(_)`.
    Err,
    /// `None` in some crates, and `Err(_)` in others.
    NoneOrErr,
    /// `Ok(None)`.
    OkNone,
    /// `0`.
    Zero,
    /// `Ok(0)`.
    OkZero,
    /// `Ok` of an empty slice.
    OkEmpty,
}

/// How a call is made.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Form {
    /// It gives a future, which is awaited or given to `select!`.
    Awaited,
    /// It gives its result, and blocks the thread if it has to wait.
    Plain,
    /// It takes a `Context`, and gives its result in a `Poll`.
    Polled,
}

/// Calls that behave alike.
pub struct Row {
    pub kind: Kind,
    pub forms: &'static [Form],
    /// How many arguments they take, not counting a receiver. `None` is any number.
    pub arguments: Option<usize>,
    pub names: &'static [&'static str],
}

const AWAITED: &[Form] = &[Form::Awaited];
const PLAIN: &[Form] = &[Form::Plain];
const POLLED: &[Form] = &[Form::Polled];
const EITHER: &[Form] = &[Form::Awaited, Form::Plain];
const ANY: Option<usize> = None;

const fn row(
    kind: Kind,
    forms: &'static [Form],
    arguments: Option<usize>,
    names: &'static [&'static str],
) -> Row {
    Row { kind, forms, arguments, names }
}

/// The first row that fits a call is the one that counts.
#[rustfmt::skip]
pub const CALLS: &[Row] = &[
    row(Kind::Timer, EITHER, ANY, &["sleep", "sleep_until", "delay_for", "delay_until"]),
    row(Kind::Timer, AWAITED, Some(0), &["tick"]),
    row(Kind::Timer, PLAIN, ANY, &["sleep_ms", "park_timeout", "park_timeout_ms", "park_deadline"]),
    row(Kind::Timer, POLLED, Some(1), &["poll_tick"]),
    row(Kind::Timeout, AWAITED, ANY, &["timeout", "timeout_at", "with_timeout"]),

    row(Kind::Event, AWAITED, Some(0), &[
        "notified", "notified_owned", "listen", "ctrl_c", "pending", "select_next_some",
    ]),
    row(Kind::Event, AWAITED, ANY, &["async_io", "read_with", "write_with"]),
    row(Kind::Event, PLAIN, ANY, &[
        "park", "wait", "wait_while", "wait_timeout", "wait_timeout_ms", "wait_timeout_while", "wait_deadline",
        "wait_blocking", "select_timeout", "select_deadline", "ready_timeout", "ready_deadline",
    ]),
    row(Kind::Readiness, AWAITED, Some(0), &[
        "readable", "writable", "readable_mut", "writable_mut", "readable_owned", "writable_owned",
    ]),
    // A socket's `ready(interest)`. Without a receiver, the name is that of `future::ready`.
    row(Kind::Readiness, AWAITED, Some(1), &["ready", "ready_mut"]),
    row(Kind::Readiness, POLLED, Some(1), &[
        "poll_read_ready", "poll_write_ready", "poll_recv_ready", "poll_send_ready", "poll_readable",
        "poll_writable",
    ]),
    // `wait` is a child process's or a task tracker's. A barrier's waits each time.
    row(Kind::Latch, AWAITED, Some(0), &[
        "cancelled", "cancelled_owned", "closed", "cancellation", "stopped", "wait", "wait_idle",
        "received_reset",
    ]),
    row(Kind::Latch, AWAITED, Some(1), &["run_until_cancelled", "run_until_cancelled_owned", "wait_for"]),
    row(Kind::Latch, POLLED, Some(1), &["poll_canceled", "poll_closed"]),

    row(Kind::Lock, EITHER, Some(0), &[
        "lock", "lock_owned", "lock_arc", "read", "read_owned", "read_arc", "write", "write_owned",
        "write_arc", "upgradable_read", "upgradable_read_arc",
    ]),
    row(Kind::Lock, PLAIN, Some(0), &[
        "blocking_lock", "blocking_lock_owned", "blocking_read", "blocking_write", "lock_blocking",
        "read_blocking", "write_blocking",
    ]),
    row(Kind::Permit, AWAITED, Some(0), &["acquire", "acquire_owned", "acquire_arc", "reserve", "reserve_owned"]),
    row(Kind::Permit, AWAITED, Some(1), &["acquire_many", "acquire_many_owned", "reserve_many"]),
    row(Kind::Permit, PLAIN, Some(0), &["acquire_blocking"]),
    row(Kind::Permit, POLLED, Some(1), &["poll_acquire", "poll_reserve"]),
    row(Kind::Yield, EITHER, Some(0), &["yield_now"]),
    row(Kind::Yield, AWAITED, Some(0), &["consume_budget"]),

    // That of quinn's `Endpoint` is another call: it gives `None` once it has closed.
    row(Kind::Accept, EITHER, Some(0), &["accept"]),
    row(Kind::Accept, POLLED, Some(1), &["poll_accept"]),

    row(Kind::Channel(End::NoneOrErr), AWAITED, Some(0), &["recv"]),
    row(Kind::Channel(End::Err), AWAITED, Some(0), &["changed", "recv_async", "into_recv_async", "recv_direct"]),
    row(Kind::Channel(End::Zero), AWAITED, Some(2), &["recv_many"]),
    row(Kind::Channel(End::Err), PLAIN, Some(0), &["recv", "recv_blocking"]),
    row(Kind::Channel(End::Err), PLAIN, Some(1), &["recv_timeout", "recv_deadline"]),
    row(Kind::Channel(End::NoneOrErr), PLAIN, Some(0), &["blocking_recv"]),
    row(Kind::Channel(End::Zero), PLAIN, Some(2), &["blocking_recv_many"]),
    row(Kind::Channel(End::None), POLLED, Some(1), &["poll_recv"]),
    row(Kind::Channel(End::Zero), POLLED, Some(3), &["poll_recv_many"]),
    row(Kind::TryReceive, PLAIN, Some(0), &["try_recv"]),

    row(Kind::Stream(End::None), AWAITED, Some(0), &["next", "join_next", "join_next_with_id", "frame"]),
    row(Kind::Stream(End::OkNone), AWAITED, Some(0), &[
        "try_next", "next_line", "next_entry", "next_segment", "message", "chunk",
    ]),
    row(Kind::Stream(End::OkNone), AWAITED, ANY, &["read_chunk", "read_chunks"]),
    row(Kind::Stream(End::Zero), AWAITED, Some(2), &["next_many"]),
    row(Kind::Stream(End::Err), AWAITED, Some(0), &["accept_bi", "accept_uni", "read_datagram"]),
    row(Kind::Stream(End::None), POLLED, Some(1), &[
        "poll_next", "poll_next_unpin", "try_poll_next", "try_poll_next_unpin", "poll_join_next",
        "poll_join_next_with_id", "poll_frame", "poll_expired",
    ]),
    row(Kind::Stream(End::OkNone), POLLED, Some(1), &["poll_next_line", "poll_next_entry", "poll_next_segment"]),

    // These are methods: `fs::read(path)` gives a file's contents.
    row(Kind::Read(End::OkZero), EITHER, Some(1), &[
        "read", "read_buf", "read_line", "read_vectored", "read_to_end", "read_to_string", "peek",
    ]),
    row(Kind::Read(End::OkZero), EITHER, Some(2), &["read_until"]),
    row(Kind::Read(End::OkZero), PLAIN, Some(1), &["skip_until", "try_read", "try_read_buf", "try_read_vectored"]),
    // That of futures. tokio's gives `Ok(())`, and fills nothing.
    row(Kind::Read(End::OkZero), POLLED, Some(2), &["poll_read"]),
    // A function of tokio-util, whose first argument is the reader.
    row(Kind::Read(End::OkZero), POLLED, Some(3), &["poll_read_buf"]),
    row(Kind::Read(End::OkEmpty), EITHER, Some(0), &["fill_buf"]),
    row(Kind::Read(End::OkEmpty), POLLED, Some(1), &["poll_fill_buf"]),
    row(Kind::Read(End::Err), EITHER, Some(1), &["read_exact"]),
    row(Kind::Read(End::Err), EITHER, Some(0), &[
        "read_u8", "read_u16", "read_u32", "read_u64", "read_u128", "read_i8", "read_i16", "read_i32",
        "read_i64", "read_i128", "read_f32", "read_f64", "read_u16_le", "read_u32_le", "read_u64_le",
        "read_u128_le", "read_i16_le", "read_i32_le", "read_i64_le", "read_i128_le", "read_f32_le",
        "read_f64_le",
    ]),
    row(Kind::Write, EITHER, Some(1), &["write", "write_buf", "write_vectored"]),
    row(Kind::Write, PLAIN, Some(1), &["try_write", "try_write_vectored"]),
    row(Kind::Write, POLLED, Some(2), &["poll_write"]),

    row(Kind::Datagram, EITHER, Some(1), &["recv", "recv_from", "recv_buf", "recv_buf_from", "peek_from"]),
    row(Kind::Datagram, POLLED, Some(2), &["poll_recv", "poll_recv_from"]),
];

/// What a call of this name, form and number of arguments is known to be.
///
/// ```
/// use gml_syntax::known::{End, Form, Kind, look_up};
///
/// assert_eq!(look_up("read", Form::Awaited, 1), Some(Kind::Read(End::OkZero)));
/// assert_eq!(look_up("read", Form::Awaited, 0), Some(Kind::Lock));
/// ```
pub fn look_up(name: &str, form: Form, arguments: usize) -> Option<Kind> {
    CALLS
        .iter()
        .find(|row| row.fits(form, arguments) && row.names.contains(&name))
        .map(|row| row.kind)
}

impl Row {
    /// Whether its calls are made in this form, with this many arguments.
    pub fn fits(&self, form: Form, arguments: usize) -> bool {
        self.forms.contains(&form) && self.arguments.is_none_or(|count| count == arguments)
    }
}

/// The crates that the table describes.
#[rustfmt::skip]
pub const CRATES: &[&str] = &[
    "std", "tokio", "tokio_util", "tokio_stream", "futures", "futures_util", "futures_channel", "flume",
    "crossbeam", "crossbeam_channel", "async_channel", "smol", "tonic", "hyper", "quinn",
];

/// The types whose functions make timers, as `Timer::after(delay)` does.
pub const TIMER_TYPES: &[&str] = &["Timer", "Delay"];

/// The errors that have used something up, and so do not come again at once: messages, time or a signal.
pub const CONSUMING_ERRORS: &[&str] =
    &["Lagged", "Overflowed", "Elapsed", "Timeout", "TimedOut", "Interrupted"];
