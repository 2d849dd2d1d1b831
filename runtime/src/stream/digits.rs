//! A stream's digits as an iterator.

use core::iter::FusedIterator;

use super::node::Source;
use super::schedule::MAX_BLOCK;
use super::view::View;
use crate::system::{Indexed, System};
use crate::{Error, Stream};

/// A pipeline that reads no iterator computes this share more digits than it is asked for, so that
/// it works in blocks even when it is read a digit at a time.
const READ_AHEAD_SHARE: usize = 8;

/// The digits of a [`Stream`]. A finite number goes on with zeros, so they never end, unless a
/// [conversion](Stream::convert) finds an [`error`](Self::error) on the way.
#[derive(Clone, Debug)]
pub struct Digits<S: System> {
    stream: Stream<S>,
    given: usize,
    error: Option<Error>,
}

impl<S: System> Digits<S> {
    /// `stream` must have its exponent.
    pub(super) fn new(stream: Stream<S>) -> Self {
        Digits {
            stream,
            given: 0,
            error: None,
        }
    }

    /// Why the digits have ended, if they have: [`Error::NotReal`] or [`Error::Negative`], from a
    /// value that was [converted](Stream::convert) to a system that turns out not to hold it.
    #[must_use]
    pub fn error(&self) -> Option<&Error> {
        self.error.as_ref()
    }

    /// β^`exponent` × 0.d₁d₂…, for the digits that are still to come. It joins their pipeline.
    pub(super) fn rest(&self, exponent: i64) -> Stream<S> {
        let view = View::tail(&self.stream.node, self.given, exponent);
        Stream {
            zero_limit: None,
            ..self.stream.derived(Source::View(view))
        }
    }

    fn computed(&self, index: usize) -> Option<S::Digit> {
        let output = self.stream.node.output();
        output.digits.get(index).copied().map(Indexed::from_raw)
    }
}

impl<S: System> Iterator for Digits<S> {
    type Item = S::Digit;

    fn next(&mut self) -> Option<S::Digit> {
        self.nth(0)
    }

    fn nth(&mut self, skipped: usize) -> Option<S::Digit> {
        if self.error.is_some() {
            return None;
        }
        let index = self.given.saturating_add(skipped);
        self.given = index.saturating_add(1);
        self.computed(index).or_else(|| {
            // Reading ahead must not show: in a user's iterator, or as an error that comes early.
            let lineage = self.stream.node.output().lineage;
            let ahead = match lineage.reads_iterator || lineage.can_fail_late {
                true => 0,
                false => (index / READ_AHEAD_SHARE).min(MAX_BLOCK),
            };
            let computed = self.stream.compute(self.given.saturating_add(ahead));
            self.error = computed.err();
            self.computed(index).filter(|_| self.error.is_none())
        })
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        match self.stream.node.output().lineage.can_fail_late {
            true => (0, None),
            false => (usize::MAX, None),
        }
    }
}

impl<S: System> FusedIterator for Digits<S> {}
