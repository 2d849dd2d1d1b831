//! A stream's digits as an iterator.

use core::iter::FusedIterator;

use crate::Stream;
use crate::system::{Indexed, System};

/// The digits of a [`Stream`]. They never end: a finite number goes on with zeros.
#[derive(Clone, Debug)]
pub struct Digits<S: System> {
    stream: Stream<S>,
    given: usize,
}

impl<S: System> Digits<S> {
    /// `stream` must have its exponent.
    pub(super) fn new(stream: Stream<S>) -> Self {
        Digits { stream, given: 0 }
    }
}

impl<S: System> Iterator for Digits<S> {
    type Item = S::Digit;

    fn next(&mut self) -> Option<S::Digit> {
        self.nth(0)
    }

    fn nth(&mut self, skipped: usize) -> Option<S::Digit> {
        self.given = self.given.saturating_add(skipped).saturating_add(1);
        let computed = self.stream.compute(self.given);
        computed.expect("a stream that has its exponent does not fail");
        let digit = self.stream.node.output().digits[self.given - 1];
        Some(Indexed::from_raw(digit))
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (usize::MAX, None)
    }
}

impl<S: System> FusedIterator for Digits<S> {}
