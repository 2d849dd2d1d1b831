//! One line on a terminal that tells how far a long run has come.

use std::io::{self, IsTerminal, Write};
use std::time::{Duration, Instant};

/// A run that ends sooner shows nothing, and the line changes no more often.
const PAUSE: Duration = Duration::from_millis(200);

/// It wipes its line when it is dropped.
pub struct Progress {
    /// When the line last changed. `None` if standard error is not a terminal.
    changed: Option<Instant>,
    width: usize,
}

impl Progress {
    pub fn new() -> Progress {
        Progress {
            changed: io::stderr().is_terminal().then(Instant::now),
            width: 0,
        }
    }

    pub fn count(&mut self, done: usize, all: usize) {
        if self
            .changed
            .is_some_and(|changed| changed.elapsed() >= PAUSE)
        {
            self.changed = Some(Instant::now());
            self.show(&format!(
                "{done} of {all} digits ({}%)",
                100 * done as u64 / all as u64
            ));
        }
    }

    /// Names what comes next, if the run has been long enough to show a line.
    pub fn stage(&mut self, name: &str) {
        if self.width > 0 {
            self.show(name);
        }
    }

    fn show(&mut self, line: &str) {
        self.width = self.width.max(line.len());
        let _ = write!(io::stderr(), "\r{line:0$}\r", self.width);
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        self.stage("");
    }
}
