//! All that the search for a Select knows of a system, whatever the operation, delay and precision.
//!
//! A grid's rounding errors depend on the size of a head, and that size is known only once a table
//! is proved. So the proof *assumes* that everything stays within [`Context::radius`], bounds the
//! errors under that assumption, and at its end checks that the table does stay within it.

use numsys_algebra::Element;
use numsys_spec::System;

use super::head::HeadBounds;
use crate::geometry::Geometry;
use crate::outward::Interval;

/// The assumed radius, in units of |β|·D_max. Any value is sound, since the assumption is checked.
/// A useful V is within one unit, and two more leave room for the error of a coarse estimate.
const ASSUMED_RADIUS: f64 = 3.0;
/// V − a is an estimate, plus its error, less a digit: three terms, each within the radius.
const TERMS_OF_REMAINDER: f64 = 3.0;
/// The next estimate adds two more to β(V − a): the increment, and its own error.
const TERMS_ADDED_BY_STEP: f64 = 2.0;

/// A system with a carry-free adder and a head of finite width.
pub(crate) struct Context<'a> {
    pub system: &'a System,
    /// The geometry of strings of the system's own digits.
    pub own: &'a Geometry,
    /// The inner digits.
    pub inner: &'a [Element],
    /// The geometry of strings of inner digits.
    pub tails: Geometry,
    pub heads: HeadBounds,
}

impl<'a> Context<'a> {
    pub fn new(
        system: &'a System,
        own: &'a Geometry,
        inner: &'a [Element],
        heads: HeadBounds,
    ) -> Self {
        Context {
            system,
            own,
            inner,
            tails: Geometry::with_digits(system, inner),
            heads,
        }
    }

    /// 1 for a real system, and 2 for a complex one.
    pub fn dimension(&self) -> usize {
        1 + usize::from(self.own.complex)
    }

    /// No table is accepted unless its estimates, their errors and h are all within this radius.
    /// So is every digit, since a digit is β times a member of T.
    pub fn radius(&self) -> Interval {
        Interval::exact((self.own.modulus * self.own.d_max * ASSUMED_RADIUS).high)
    }

    /// A bound on V and on its estimate one step after any estimate within the radius. Rounding
    /// errors are bounded for heads of this size, before the step is known to stay in the table.
    pub fn next_radius(&self) -> Interval {
        self.radius() * (self.own.modulus * TERMS_OF_REMAINDER + TERMS_ADDED_BY_STEP)
    }

    /// β^−`position`.
    pub fn weight(&self, position: usize) -> Element {
        let field = &self.system.field;
        let inverse = field.inv(&self.heads.exact_base).expect("a base is not 0");
        field.pow(&inverse, position as u32)
    }
}
