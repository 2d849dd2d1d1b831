//! A stream whose digits are handed in when it asks for them, from any thread.

use std::collections::VecDeque;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use crate::{Digit, Error, Stream, System};

/// The source of a stream's digits, for a front end that cannot be called back for them.
///
/// A reading that needs more digits than were given fails with
/// [`ErrorKind::Interrupted`](crate::ErrorKind::Interrupted). Give those that are
/// [`wanted`](Self::wanted), and read again. Any thread may use a feeder, and clones share their digits.
///
/// ```
/// use numsys_interpreter::System;
///
/// let binary = System::parse("system Binary { base = 2; alphabet = -1..=1; }")?;
/// let (stream, feeder) = binary.fed_stream(0);
/// assert!(stream.prefix(3).is_err());
/// assert_eq!(feeder.wanted(), 3);
/// feeder.give(&[binary.digit("1")?; 2])?;
/// feeder.end();
/// assert_eq!(stream.prefix(3)?.to_string(), "[0 . 1 1 0]");
/// # Ok::<(), numsys_interpreter::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Feeder {
    system: System,
    state: Arc<Mutex<State>>,
}

#[derive(Debug, Default)]
struct State {
    /// The digits that were given, and not yet read.
    waiting: VecDeque<u8>,
    wanted: usize,
    has_ended: bool,
}

impl System {
    /// β^`exponent` × 0.d₁d₂…, for the digits that its feeder is given.
    #[must_use]
    pub fn fed_stream(&self, exponent: i64) -> (Stream, Feeder) {
        let feeder = Feeder {
            system: self.clone(),
            state: Arc::default(),
        };
        let source = feeder.clone();
        let feed = move |digits: &mut Vec<u8>, count: usize| {
            let mut state = source.state();
            let available = count.min(state.waiting.len());
            digits.extend(state.waiting.drain(..available));
            state.wanted = if state.has_ended {
                0
            } else {
                count - available
            };
            match state.wanted {
                0 => Ok(()),
                _ => Err(numsys::Error::Interrupted),
            }
        };
        (
            self.stream(self.loaded().stream_of_feed(feed, exponent)),
            feeder,
        )
    }
}

impl Feeder {
    /// How many more digits the stream has asked for.
    #[must_use]
    pub fn wanted(&self) -> usize {
        self.state().wanted
    }

    /// Hands in the next digits. After the [`end`](Self::end) they are ignored.
    ///
    /// # Errors
    /// If one is not in the alphabet. None is taken then.
    pub fn give(&self, digits: &[Digit]) -> Result<(), Error> {
        self.system.check_digits(digits)?;
        let mut state = self.state();
        if !state.has_ended {
            state.waiting.extend(digits.iter().map(|digit| digit.0));
            state.wanted = state.wanted.saturating_sub(digits.len());
        }
        Ok(())
    }

    /// Says that only zeros follow.
    pub fn end(&self) {
        let mut state = self.state();
        (state.has_ended, state.wanted) = (true, 0);
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
