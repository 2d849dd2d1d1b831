//! Powers, reciprocals, square roots, absolute values and changes of system.

use alloc::rc::Rc;

use numsys_plan::OperatorId;

use super::node::{Link, Node, Source};
use super::operand::IntoOperand;
use crate::convert::can_fail;
use crate::value::Arithmetic;
use crate::{Divides, Multiplies, Real, Stream, System, TakesRoots};

impl<S: System> Stream<S> {
    /// `self`^`exponent`, by squaring. The plan must have a product.
    pub(crate) fn raised(&self, exponent: u64) -> Self {
        let Some(top_bit) = exponent.checked_ilog2() else {
            return 1.into_stream(&self.system);
        };
        (0..top_bit).rev().fold(self.clone(), |power, bit| {
            let square = power.clone().combine(OperatorId::MULTIPLY, power);
            match exponent >> bit & 1 {
                0 => square,
                _ => square.combine(OperatorId::MULTIPLY, self.clone()),
            }
        })
    }

    /// The stream to this power, from at most 2·log₂ `exponent` products. The power 0 is 1, and
    /// does not read the stream. For a negative power, go on with [`recip`](Self::recip).
    ///
    /// ```
    /// numsys::numsys! { system Decimal { base = 10; alphabet = -6..=6; } }
    ///
    /// let x: decimal::Stream = "1.5".parse()?;
    /// assert_eq!(format!("{:.3} {:.3}", x.pow(3), x.pow(3).recip()), "3.375 0.296");
    /// # Ok::<(), numsys::Error>(())
    /// ```
    #[must_use]
    pub fn pow(&self, exponent: u32) -> Self
    where
        S: Multiplies,
    {
        self.raised(exponent.into())
    }

    /// 1/`self`. If that is 0, the error shows when the result is read.
    #[must_use]
    pub fn recip(&self) -> Self
    where
        S: Divides,
    {
        1 / self
    }

    /// The principal square root.
    ///
    /// The root of an exact 0 is 0, and that of a computed one, such as `x - x`, ends at the
    /// [zero limit](Self::with_zero_limit). In a real system, a negative radicand gives
    /// [`Error::NegativeRadicand`](crate::Error::NegativeRadicand) when the result is read.
    ///
    /// In a complex system, a radicand that is less than 10⁻⁹ radians below the negative axis may get
    /// the root that it would have on that axis, whose imaginary part is positive.
    ///
    /// ```
    /// numsys::numsys! { system Decimal { base = 10; alphabet = -6..=6; } }
    ///
    /// let x: decimal::Stream = "1/3".parse()?;
    /// assert_eq!((&x * 6).sqrt().to_decimal(10)?, "1.4142135624");
    /// assert_eq!((&x - 1).sqrt().exponent(), Err(numsys::Error::NegativeRadicand));
    /// # Ok::<(), numsys::Error>(())
    /// ```
    #[must_use]
    pub fn sqrt(&self) -> Self
    where
        S: TakesRoots,
    {
        Stream::of_operation(OperatorId::SQUARE_ROOT, core::slice::from_ref(self))
    }

    /// The absolute value. It needs no sign, so it also works on a stream such as `x - x`.
    #[must_use]
    pub fn abs(&self) -> Self
    where
        S: Real,
    {
        self.magnitude()
    }

    /// The system must be real.
    pub(crate) fn magnitude(&self) -> Self {
        self.derived(Source::Magnitude(self.node.clone()))
    }

    /// The same value in the digits of the system `T`, computed as they are read.
    ///
    /// If `T` cannot hold the value, reading gives [`Error::NotReal`](crate::Error::NotReal) or
    /// [`Error::Negative`](crate::Error::Negative), as soon as the digits read show that. It may be
    /// after some digits have come, if the imaginary part or the negative value is tiny.
    ///
    /// ```
    /// numsys::numsys! {
    ///     system Binary { base = 2; alphabet = -1..=1; }
    ///     system Golden { base = root(x^2 - x - 1); alphabet = -1..=1; }
    /// }
    ///
    /// let third = binary::Stream::from_ratio(1, 3)?.convert::<golden::System>();
    /// assert_eq!((third * 2).to_decimal(10)?, "0.6666666667");
    /// # Ok::<(), numsys::Error>(())
    /// ```
    #[must_use]
    pub fn convert<T: System + Default>(&self) -> Stream<T> {
        self.convert_to(T::default())
    }

    pub(crate) fn convert_to<T: System>(&self, target: T) -> Stream<T> {
        let original = unconverted(&self.node);
        let is_in_target = |node: &Link| {
            core::ptr::eq(
                node.host.arithmetic().numbers,
                Arithmetic::of(&target).numbers,
            )
        };
        let node = match [&self.node, &original]
            .into_iter()
            .find(|node| is_in_target(node))
        {
            Some(node) => node.clone(),
            None => Node::new(Rc::new(target.clone()), Source::ToConvert(original.clone())),
        };
        Stream {
            system: target,
            node,
            zero_limit: self.zero_limit,
        }
    }
}

/// The node that `node` converts, if that cannot fail, and otherwise `node` itself. Each conversion
/// reads ahead, so a chain of them would take quadratic time.
fn unconverted(node: &Link) -> Link {
    let source = node.source.borrow();
    match &*source {
        Source::ToConvert(operand)
            if !can_fail(node.host.arithmetic(), operand.host.arithmetic()) =>
        {
            operand.clone()
        }
        _ => node.clone(),
    }
}
