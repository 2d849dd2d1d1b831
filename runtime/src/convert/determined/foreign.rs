//! The value of a stream, as a residual of any precision in another system.

use alloc::boxed::Box;
use alloc::vec::Vec;

use dashu_int::ops::BitTest;

use crate::Error;
use crate::big::Vector;
use crate::convert::increments::Systems;
use crate::convert::runs::MARGIN;
use crate::convert::stream_converter::least_exponent;
use crate::value::{Arithmetic, PLACES_MARGIN, Word, is_negative};

/// A coordinate that has more bits than this is larger than its error, so it is not 0.
const NOISE_BITS: usize = 4;

/// The digits of a stream, which are computed on demand.
pub(crate) trait Prefixes {
    fn system(&self) -> Arithmetic<'_>;
    fn prefix(&self, count: usize) -> Result<Vec<u8>, Error>;
}

/// α^`exponent` × 0.d₁d₂…, or its absolute value.
pub(crate) struct Foreign {
    pub digits: Box<dyn Prefixes>,
    pub exponent: i64,
    pub takes_magnitude: bool,
}

impl Foreign {
    /// An exponent that takes the value to within 2^−`start_bits` of 0.
    pub(super) fn least_exponent(
        &self,
        target: Arithmetic<'_>,
        start_bits: i32,
    ) -> Result<i64, Error> {
        let source = self.digits.system();
        least_exponent(Systems { source, target }, self.exponent, start_bits)
    }

    /// The value times β^−`exponent` at `bits`, within 4 units, for an exponent of at least the least.
    ///
    /// It fails if that shows a value which `target` cannot hold.
    pub(super) fn residual(
        &self,
        target: Arithmetic<'_>,
        exponent: i64,
        bits: usize,
    ) -> Result<Vector, Error> {
        let source = self.digits.system();
        let systems = Systems { source, target };
        // All the digits add less than 1 to a coordinate, so those after these add less than a unit.
        let count = (bits as f64 / source.digit_bits() * (1.0 + PLACES_MARGIN)) as usize + 1;
        let fraction = Word {
            digits: self.digits.prefix(count)?,
            exponent: 0,
        };
        let Some(fraction) = source.approximate(&fraction, bits + MARGIN) else {
            return Ok(target.numbers.plane.zero());
        };
        let places = -i128::from(exponent);
        let scaled = systems.scaled(fraction, self.exponent.into(), places, bits + MARGIN);
        let mut residual = scaled.fixed(bits);
        let shows = |at: usize| {
            residual
                .0
                .get(at)
                .is_some_and(|part| part.bit_len() > NOISE_BITS)
        };
        if !target.plan.frame.complex && shows(1) {
            return Err(Error::NotReal);
        }
        let is_power_negative = target.plan.base.0 < 0.0 && exponent % 2 != 0;
        let is_value_negative = shows(0) && is_negative(&residual.0[0]) != is_power_negative;
        residual.0.truncate(target.numbers.plane.degree());
        match is_value_negative {
            true if self.takes_magnitude => Ok(residual.map(|part| -part)),
            true if target.plan.conversion.is_unsigned => Err(Error::Negative),
            _ => Ok(residual),
        }
    }
}
