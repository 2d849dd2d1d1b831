//! Lazy digit streams, and the pipelines that their operators build.

mod alignment;
mod balance;
mod constant;
mod converted;
mod determined;
mod digits;
mod functions;
mod kernel;
mod leading;
mod leaf;
pub(crate) mod loaded;
mod machines;
mod magnitude;
mod node;
mod operand;
mod operators;
mod readings;
mod root;
mod scaler;
mod schedule;
mod stage;
mod start;
mod view;

use alloc::boxed::Box;
use alloc::rc::Rc;
use alloc::vec::Vec;
use core::any::Any;
use core::fmt;

use crate::system::{Indexed, System};
use crate::value::{Arithmetic, Word};
use crate::{Error, Number};

pub use digits::Digits;
pub(crate) use leaf::Origin;
pub use machines::AnyKernel;
use node::{Link, Node, Source};
pub use operand::{IntoOperand, Operand};

/// The digits that `Debug` shows.
const SHOWN_DIGITS: usize = 32;

/// An endless string of digits with an exponent, β^e × 0.d₁d₂…, computed as it is read.
///
/// `+ - * /` and negation take streams and [`Number`]s, by value or by reference, and
/// [Rust's own numbers](IntoOperand). They build a pipeline of on-line operators. Nothing is
/// computed, and no error shows, until the result is read; then each operand is read only as far
/// as needed. Clones share their digits, so they are cheap, an operand that is used twice is
/// computed once, and a stream stays on its thread.
///
/// ```
/// numsys::numsys! { system Decimal { base = 10; alphabet = -6..=6; } }
/// use decimal::Stream;
///
/// let third: Stream = "1/3".parse()?;
/// let result = (&third * &third + 2) / "[0 . (1 2)*]".parse::<Stream>()?;
/// assert_eq!(result.to_decimal(10)?, "17.4166666667");
/// assert_eq!(format!("{:.3}", 1 - &third), "0.667");
/// assert_eq!(third.prefix(4)?.to_string(), "[0 . 3 3 3 3]");
/// # Ok::<(), numsys::Error>(())
/// ```
#[derive(Clone)]
pub struct Stream<S: System> {
    system: S,
    node: Link,
    zero_limit: Option<usize>,
}

impl<S: System> Stream<S> {
    /// The [zero limit](Self::with_zero_limit) of a stream that was given none.
    pub const DEFAULT_ZERO_LIMIT: usize = 10_000;

    /// The stream at which a pipeline starts.
    pub(crate) fn of(system: S, origin: Origin) -> Self {
        Stream {
            node: Node::leaf(Rc::new(system.clone()), origin),
            system,
            zero_limit: None,
        }
    }

    /// A stream of the same system and zero limit, with another source.
    fn derived(&self, source: Source) -> Self {
        Stream {
            system: self.system.clone(),
            node: Node::new(self.node.host.clone(), source),
            zero_limit: self.zero_limit,
        }
    }

    pub(crate) fn zero(system: S) -> Self {
        let word = Word::default();
        Number { system, word }.into()
    }

    /// β^`exponent` × 0.d₁d₂…, for these `digits`, which are read only when they are needed. If
    /// they end, zeros follow.
    ///
    /// The [`Digits`] of another stream join its pipeline, so they may be wrapped again any number
    /// of times. Any other iterator is called, and if it reads a stream, that call uses the stack.
    pub fn new<I>(digits: I, exponent: i64) -> Self
    where
        S: Default,
        I: IntoIterator<Item = S::Digit, IntoIter: 'static>,
    {
        Self::fed(S::default(), digits.into_iter(), exponent)
    }

    pub(crate) fn fed(
        system: S,
        mut digits: impl Iterator<Item = S::Digit> + 'static,
        exponent: i64,
    ) -> Self {
        if let Some(digits) = (&digits as &dyn Any).downcast_ref::<Digits<S>>() {
            return digits.rest(exponent);
        }
        let feed = move |buffer: &mut Vec<u8>, count| {
            buffer.extend(digits.by_ref().take(count).map(Indexed::raw));
            Ok(())
        };
        Stream::of(system, Origin::fed(Box::new(feed), exponent))
    }

    /// The same stream, which gives up on a divisor or a radicand that seems to be 0 after this many of its digits.
    ///
    /// No number of digits can show that a stream such as `x - x` is 0. The limit holds for every
    /// divisor and radicand under the stream that is read, and a result takes the larger of the limits given to
    /// its operands. After [`Error::ZeroLimit`], a higher limit goes on from where it stopped.
    ///
    /// ```
    /// numsys::numsys! { system Binary { base = 2; alphabet = -1..=1; } }
    /// use binary::{Digit, Stream};
    ///
    /// let one: Digit = "1".parse()?;
    /// let tiny = Stream::new(std::iter::repeat_n(Digit::ZERO, 19_999).chain([one]), 0);
    /// let quotient = Stream::try_from(1)? / tiny;
    /// assert!(matches!(quotient.exponent(), Err(numsys::Error::ZeroLimit { .. })));
    /// assert_eq!(quotient.with_zero_limit(30_000).prefix(9)?, "[1] * base^20000".parse()?);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[must_use]
    pub fn with_zero_limit(self, digits: usize) -> Self {
        let zero_limit = Some(digits);
        Stream { zero_limit, ..self }
    }

    fn zero_limit(&self) -> usize {
        self.zero_limit.unwrap_or(Self::DEFAULT_ZERO_LIMIT)
    }

    fn arithmetic(&self) -> Arithmetic<'_> {
        Arithmetic::of(&self.system)
    }

    /// Computes `count` digits, and gives the exponent.
    pub(crate) fn compute(&self, count: usize) -> Result<i64, Error> {
        schedule::pull(&self.node, count, self.zero_limit())?;
        Ok(self.node.output().exponent.unwrap_or(0))
    }

    /// The e in β^e × 0.d₁d₂…. For the result of an operator, this reads a bounded way ahead,
    /// to drop its leading zeros.
    ///
    /// # Errors
    /// If a divisor is 0, or it or a radicand seems so up to the [zero limit](Self::with_zero_limit),
    /// or a radicand is negative in a real system, or an exponent
    /// overflows, or the system cannot hold some value. Once a stream has its exponent, only a
    /// [conversion](Self::convert) from another system can still fail.
    pub fn exponent(&self) -> Result<i64, Error> {
        self.compute(0)
    }

    /// d₁, d₂, …, computed as they are asked for.
    ///
    /// # Errors
    /// As for [`exponent`](Self::exponent).
    pub fn digits(&self) -> Result<Digits<S>, Error> {
        self.exponent()?;
        Ok(Digits::new(self.clone()))
    }

    /// The first `count` digits. The stream's value is within A/(|β| − 1) units of the last one,
    /// where A is the largest modulus of a digit.
    ///
    /// # Errors
    /// As for [`exponent`](Self::exponent).
    pub fn prefix(&self, count: usize) -> Result<Number<S>, Error> {
        let exponent = self.compute(count)?;
        let digits = self.node.output().digits[..count].to_vec();
        Ok(Number {
            system: self.system.clone(),
            word: Word { digits, exponent },
        })
    }
}

/// Zero.
impl<S: System + Default> Default for Stream<S> {
    fn default() -> Self {
        Stream::zero(S::default())
    }
}

impl<S: System> From<Number<S>> for Stream<S> {
    fn from(Number { system, word }: Number<S>) -> Self {
        let origin = Origin::written(Arithmetic::of(&system), word, 0);
        Stream::of(system, origin)
    }
}

impl<S: System> From<&Number<S>> for Stream<S> {
    fn from(number: &Number<S>) -> Self {
        number.clone().into()
    }
}

impl<S: System> From<&Stream<S>> for Stream<S> {
    fn from(stream: &Stream<S>) -> Self {
        stream.clone()
    }
}

/// Shows the first of the digits computed so far, and computes none.
impl<S: System> fmt::Debug for Stream<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("Stream");
        if let Some(output) = self.node.idle_output()
            && let Some(exponent) = output.exponent
        {
            let shown = output.digits.iter().take(SHOWN_DIGITS);
            let shown: Vec<S::Digit> = shown.copied().map(Indexed::from_raw).collect();
            fields.field("exponent", &exponent).field("digits", &shown);
        }
        fields.finish_non_exhaustive()
    }
}
