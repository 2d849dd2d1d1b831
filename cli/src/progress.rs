//! One line on a terminal that tells how far a long run has come.

use std::io::{self, IsTerminal, Write};
use std::time::{Duration, Instant};

use numsys_interpreter::Progress;

/// A run that ends sooner shows nothing, and the line changes no more often.
const PAUSE: Duration = Duration::from_millis(200);

/// It wipes its line when it is dropped.
pub struct ProgressLine {
    /// The digits of the whole run.
    all: usize,
    /// When the line last changed. `None` if standard error is not a terminal.
    changed: Option<Instant>,
    /// The longest line so far, which the next must cover.
    width: usize,
}

impl ProgressLine {
    pub fn new(all: usize) -> ProgressLine {
        ProgressLine {
            all,
            changed: io::stderr().is_terminal().then(Instant::now),
            width: 0,
        }
    }

    pub fn show(&mut self, progress: Progress) {
        let is_due = self
            .changed
            .is_some_and(|changed| changed.elapsed() >= PAUSE);
        match progress {
            Progress::Digits(done) if is_due => {
                self.changed = Some(Instant::now());
                let percent = 100 * done as u64 / self.all as u64;
                self.write(&format!("{done} of {} digits ({percent}%)", self.all));
            }
            Progress::Decimal if self.width > 0 => self.write("converting to decimal"),
            _ => {}
        }
    }

    fn write(&mut self, line: &str) {
        self.width = self.width.max(line.len());
        let _ = write!(io::stderr(), "\r{line:0$}\r", self.width);
    }
}

impl Drop for ProgressLine {
    fn drop(&mut self) {
        if self.width > 0 {
            self.write("");
        }
    }
}
