//! Python's iterables as the digits of streams. They are read on the thread that reads the stream.

use std::sync::{Arc, OnceLock};
use std::time::Duration;

use numsys_interpreter::{Error, ErrorKind, Feeder};
use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;
use pyo3::types::PyIterator;

use crate::error::OrRaise;
use crate::stream_thread::{StreamThread, Streams};
use crate::system::System;

/// How long work may first keep other threads' streams waiting. It doubles each time that the work
/// is put off, so work that has to start afresh ends too.
const FIRST_TURN: Duration = Duration::from_millis(50);

struct Feed {
    system: System,
    feeder: Feeder,
    iterator: Py<PyIterator>,
    /// A `threading.RLock`, which keeps the digits in order when two threads read.
    lock: Py<PyAny>,
    /// A generator that has raised then seems to have ended. That must not be read as zeros.
    failure: OnceLock<PyErr>,
}

/// The iterables that a stream reads, directly or not.
#[derive(Clone, Default)]
pub struct Feeds(Arc<[Arc<Feed>]>);

impl Feeds {
    pub fn of(system: System, feeder: Feeder, iterator: Bound<'_, PyIterator>) -> PyResult<Feeds> {
        let lock = iterator.py().import("threading")?.call_method0("RLock")?;
        Ok(Feeds(Arc::new([Arc::new(Feed {
            system,
            feeder,
            iterator: iterator.unbind(),
            lock: lock.unbind(),
            failure: OnceLock::new(),
        })])))
    }

    pub fn union<'a>(parts: impl Iterator<Item = &'a Feeds>) -> Feeds {
        let mut feeds: Vec<_> = parts.flat_map(|part| part.0.iter().cloned()).collect();
        feeds.sort_by_key(Arc::as_ptr);
        feeds.dedup_by_key(|feed| Arc::as_ptr(feed));
        Feeds(feeds.into())
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Does `work` on the streams' thread, again each time that it stops for digits or for others.
    pub fn run<T: Send + 'static>(
        &self,
        py: Python<'_>,
        work: impl Fn(&mut Streams) -> Result<T, Error> + Send + Sync + 'static,
    ) -> PyResult<T> {
        let (thread, work, mut turn) = (StreamThread::get()?, Arc::new(work), FIRST_TURN);
        loop {
            let work = work.clone();
            match thread.run(py, turn, move |streams| work(streams))? {
                Err(error) if error.kind() == ErrorKind::Interrupted => py.check_signals()?,
                result => return result.or_raise(),
            }
            match self.0.iter().find(|feed| feed.feeder.wanted() > 0) {
                Some(feed) => feed.supply(py)?,
                None => turn = turn.saturating_mul(2),
            }
        }
    }
}

impl Feed {
    fn supply(&self, py: Python<'_>) -> PyResult<()> {
        self.lock.call_method0(py, "acquire")?;
        let outcome = self.supply_while_locked(py);
        self.lock.call_method0(py, "release")?;
        outcome
    }

    fn supply_while_locked(&self, py: Python<'_>) -> PyResult<()> {
        if let Some(failure) = self.failure.get() {
            let error = PyRuntimeError::new_err("the iterable of a stream's digits failed earlier");
            error.set_cause(py, Some(failure.clone_ref(py)));
            return Err(error);
        }
        let mut iterator = self.iterator.bind(py).clone();
        while self.feeder.wanted() > 0 {
            py.check_signals()?;
            match iterator.next().map(|item| self.system.digit_of(&item?)) {
                None => self.feeder.end(),
                Some(Ok(digit)) => self.feeder.give(&[digit]).or_raise()?,
                Some(Err(error)) => {
                    self.failure.get_or_init(|| error.clone_ref(py));
                    return Err(error);
                }
            }
        }
        Ok(())
    }
}
