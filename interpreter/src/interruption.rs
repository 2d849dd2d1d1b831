//! Stopping the work on a stream from outside.

use std::cell::RefCell;
use std::rc::Rc;

type Question = Rc<dyn Fn() -> bool>;

thread_local! {
    static SHOULD_STOP: RefCell<Option<Question>> = const { RefCell::new(None) };
}

/// Does `work`. Meanwhile every stream that is read on this thread asks `should_stop` before each
/// run of digits, and fails with [`ErrorKind::Interrupted`](crate::ErrorKind::Interrupted) if so.
/// It keeps the digits that it has, and a later reading goes on from there.
///
/// ```
/// use numsys_interpreter::{ErrorKind, System, interruptible};
///
/// let binary = System::parse("system Binary { base = 2; alphabet = -1..=1; }")?;
/// let third = binary.evaluate("1/3")?;
/// let stopped = interruptible(|| true, || third.prefix(1000));
/// assert_eq!(stopped.unwrap_err().kind(), ErrorKind::Interrupted);
/// assert_eq!(third.prefix(1000)?.to_decimal(4), "0.3333");
/// # Ok::<(), numsys_interpreter::Error>(())
/// ```
pub fn interruptible<T>(should_stop: impl Fn() -> bool + 'static, work: impl FnOnce() -> T) -> T {
    let _outer = Restore(SHOULD_STOP.replace(Some(Rc::new(should_stop))));
    work()
}

pub(crate) fn is_requested() -> bool {
    let question = SHOULD_STOP.with_borrow(Clone::clone);
    question.is_some_and(|should_stop| should_stop())
}

/// Puts the question of an outer call back, even after a panic.
struct Restore(Option<Question>);

impl Drop for Restore {
    fn drop(&mut self) {
        SHOULD_STOP.set(self.0.take());
    }
}
