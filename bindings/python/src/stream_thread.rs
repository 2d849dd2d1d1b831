//! The one thread that owns every stream.
//!
//! The interpreter's streams share their digits without locks, and so cannot change threads. Python
//! objects hold a [`Handle`] instead, and send their work here. This thread never calls Python, so it
//! never waits for anyone.

use std::collections::HashMap;
use std::ops::Index;
use std::sync::atomic::{AtomicU64, AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, Mutex, PoisonError, mpsc};
use std::time::{Duration, Instant};

use numsys_interpreter::{Stream, interruptible};
use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;

use crate::background::{self, Abandoned};

type Job = Box<dyn FnOnce(&mut Streams) + Send>;

/// The streams that Python holds.
#[derive(Default)]
pub struct Streams(HashMap<Key, Stream>);

/// The name of a stream among the [`Streams`].
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Key(u64);

/// Keeps a stream alive.
pub struct Handle {
    key: Key,
    thread: Arc<StreamThread>,
}

pub struct StreamThread {
    jobs: mpsc::Sender<Job>,
    /// The callers whose jobs have not begun.
    waiting: Arc<AtomicUsize>,
    /// A fork copies this value, but not the thread.
    process: u32,
}

impl StreamThread {
    /// Starts it, if this process has none.
    pub fn get() -> PyResult<Arc<StreamThread>> {
        static CURRENT: Mutex<Option<Arc<StreamThread>>> = Mutex::new(None);
        let mut current = CURRENT.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(thread) = current.as_ref().filter(|thread| thread.is_running()) {
            return Ok(thread.clone());
        }
        let (jobs, queue) = mpsc::channel::<Job>();
        background::spawn(move || {
            let mut streams = Streams::default();
            queue.into_iter().for_each(|job| job(&mut streams));
        })?;
        let thread = Arc::new(StreamThread {
            jobs,
            waiting: Arc::default(),
            process: std::process::id(),
        });
        // The channel of a parent process may have been copied in the middle of a call.
        std::mem::forget(current.replace(thread.clone()));
        Ok(thread)
    }

    fn is_running(&self) -> bool {
        self.process == std::process::id()
    }

    /// Does `work`. Its streams are interrupted if it takes longer than `turn` while others wait.
    pub fn run<T: Send + 'static>(
        &self,
        py: Python<'_>,
        turn: Duration,
        work: impl FnOnce(&mut Streams) -> T + Send + 'static,
    ) -> PyResult<T> {
        let waiting = self.waiting.clone();
        waiting.fetch_add(1, Relaxed);
        let (job, pending) = background::job(move |streams: &mut Streams, abandoned: Abandoned| {
            waiting.fetch_sub(1, Relaxed);
            let start = Instant::now();
            let should_stop = move || {
                abandoned.load(Relaxed) || (waiting.load(Relaxed) > 0 && start.elapsed() > turn)
            };
            interruptible(should_stop, || work(streams))
        });
        self.jobs.send(Box::new(job)).ok();
        pending.wait(py)
    }
}

impl Handle {
    /// A handle whose stream is yet to be [kept](Streams::keep).
    pub fn new() -> PyResult<Handle> {
        static NEXT: AtomicU64 = AtomicU64::new(0);
        Ok(Handle {
            key: Key(NEXT.fetch_add(1, Relaxed)),
            thread: StreamThread::get()?,
        })
    }

    pub fn key(&self) -> PyResult<Key> {
        match self.thread.is_running() {
            true => Ok(self.key),
            false => Err(PyRuntimeError::new_err(
                "a stream stays in the process that made it; send a `Number` from its `prefix`",
            )),
        }
    }
}

impl Drop for Handle {
    fn drop(&mut self) {
        if let Ok(key) = self.key() {
            let release = move |streams: &mut Streams| drop(streams.0.remove(&key));
            self.thread.jobs.send(Box::new(release)).ok();
        }
    }
}

impl Streams {
    pub fn keep(&mut self, key: Key, stream: Stream) {
        self.0.insert(key, stream);
    }
}

impl Index<Key> for Streams {
    type Output = Stream;

    /// A job is sent while its handles live, and so comes before their release.
    fn index(&self, key: Key) -> &Stream {
        &self.0[&key]
    }
}
