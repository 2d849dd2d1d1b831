//! Long work, done on another thread while the caller waits without the GIL and hears Ctrl-C.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::Duration;

use numsys_interpreter::{Error, interruptible};
use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;

use crate::error::OrRaise;

/// How long a caller waits before it lets Python handle its signals.
const SIGNAL_PERIOD: Duration = Duration::from_millis(50);
/// The interpreter's limits on nesting assume no more stack than a main thread has.
const STACK_BYTES: usize = 16 << 20;

/// Set once the caller has left. Streams then stop at once. Other work is bounded by the
/// compiler's budgets or by the size of its input, and runs to its end unheard.
pub type Abandoned = Arc<AtomicBool>;

/// The caller's end of some work.
pub struct Pending<T> {
    result: mpsc::Receiver<T>,
    abandoned: Abandoned,
}

/// `work` as a job for another thread, and the way to wait for it.
pub fn job<Context, T: Send + 'static>(
    work: impl FnOnce(&mut Context, Abandoned) -> T + Send + 'static,
) -> (impl FnOnce(&mut Context) + Send + 'static, Pending<T>) {
    let ((sender, result), abandoned) = (mpsc::channel(), Abandoned::default());
    let flag = abandoned.clone();
    let job = move |context: &mut Context| {
        // A panic drops the sender, which the caller notices. A caller that has left hears nothing.
        if let Ok(value) = catch_unwind(AssertUnwindSafe(|| work(context, flag))) {
            sender.send(value).ok();
        }
    };
    (job, Pending { result, abandoned })
}

impl<T: Send> Pending<T> {
    pub fn wait(mut self, py: Python<'_>) -> PyResult<T> {
        loop {
            let result = &mut self.result;
            match py.detach(move || result.recv_timeout(SIGNAL_PERIOD)) {
                Ok(value) => return Ok(value),
                Err(RecvTimeoutError::Timeout) => py.check_signals()?,
                Err(RecvTimeoutError::Disconnected) => {
                    return Err(PyRuntimeError::new_err("numsys met a fault of its own"));
                }
            }
        }
    }
}

impl<T> Drop for Pending<T> {
    fn drop(&mut self) {
        self.abandoned.store(true, Ordering::Relaxed);
    }
}

pub fn spawn(work: impl FnOnce() + Send + 'static) -> PyResult<()> {
    let builder = thread::Builder::new().name("numsys".into());
    builder.stack_size(STACK_BYTES).spawn(work)?;
    Ok(())
}

/// Does `work` on a thread of its own.
pub fn run<T: Send + 'static>(
    py: Python<'_>,
    work: impl FnOnce() -> Result<T, Error> + Send + 'static,
) -> PyResult<T> {
    let (job, pending) = job(|(), abandoned: Abandoned| {
        interruptible(move || abandoned.load(Ordering::Relaxed), work)
    });
    spawn(move || job(&mut ()))?;
    pending.wait(py)?.or_raise()
}
