//! A line on the terminal that shows how far a long run has come.

use std::io::{IsTerminal, Write, stderr};
use std::time::{Duration, Instant};

/// A run that is over by then shows nothing.
const DELAY: Duration = Duration::from_millis(500);
const INTERVAL: Duration = Duration::from_millis(100);

pub struct Progress {
    /// When to draw next. There is none if progress is not wanted.
    due: Option<Instant>,
    /// Of the line that is on the screen.
    width: usize,
}

impl Progress {
    pub fn new(is_quiet: bool) -> Self {
        let variable = |name| std::env::var(name).unwrap_or_default();
        let delay = match &*variable("CARGO_TERM_PROGRESS_WHEN") {
            _ if is_quiet => None,
            "always" => Some(Duration::ZERO),
            "never" => None,
            _ => (stderr().is_terminal() && variable("TERM") != "dumb").then_some(DELAY),
        };
        Progress { due: delay.map(|delay| Instant::now() + delay), width: 0 }
    }

    pub fn show(&mut self, stage: &str, done: usize, total: usize) {
        if self.due.is_some_and(|due| due <= Instant::now()) {
            self.due = Some(Instant::now() + INTERVAL);
            self.draw(&format!("{stage:>12} {done}/{total}"));
        }
    }

    pub fn clear(&mut self) {
        if self.width > 0 {
            self.draw("");
        }
    }

    /// Spaces wipe out the last line, since not every terminal knows the escape for that.
    fn draw(&mut self, line: &str) {
        let _ = stderr().write_all(format!("{line:0$}\r", self.width).as_bytes());
        self.width = line.len();
    }
}

/// An error must not be printed over the line.
impl Drop for Progress {
    fn drop(&mut self) {
        self.clear();
    }
}
