//! Upper bounds that may lie beyond the range of floating point. Every step rounds upward.

use numsys_compiler::Geometry;
use numsys_compiler::outward::Interval;

use crate::Number;

/// `mantissa`·10^`power`, with a mantissa from 1 to 10.
#[derive(Clone, Copy)]
pub struct Bound {
    pub mantissa: f64,
    pub power: i128,
}

impl Bound {
    /// `mantissa` must be positive.
    fn new(mut mantissa: f64, mut power: i128) -> Bound {
        while mantissa < 1.0 {
            (mantissa, power) = ((mantissa * 10.0).next_up(), power - 1);
        }
        while mantissa >= 10.0 {
            (mantissa, power) = ((mantissa / 10.0).next_up(), power + 1);
        }
        Bound { mantissa, power }
    }

    fn times(self, other: Bound) -> Bound {
        let mantissa = (self.mantissa * other.mantissa).next_up();
        Bound::new(mantissa, self.power + other.power)
    }

    /// D_max·|β|^`place`: the most that the digits after the one of weight β^`place` can be worth.
    pub fn of_tail(geometry: &Geometry, place: i128) -> Bound {
        let factor = match place < 0 {
            true => Interval::exact(1.0) / geometry.modulus,
            false => geometry.modulus,
        };
        let mut bound = Bound::new(geometry.d_max, 0);
        let (mut square, mut exponent) = (Bound::new(factor.high, 0), place.unsigned_abs());
        while exponent > 0 {
            if exponent % 2 == 1 {
                bound = bound.times(square);
            }
            (square, exponent) = (square.times(square), exponent / 2);
        }
        bound
    }

    /// The most that a stream can differ from `prefix`, its first digits.
    pub fn of_error(prefix: &Number) -> Bound {
        let last_place = i128::from(prefix.exponent()) - prefix.digits().len() as i128;
        Bound::of_tail(prefix.system().geometry(), last_place)
    }

    /// The bound plus `extra_tenths`·10^(`power` − 1), rounded up to two digits, as in `4.9e-7`.
    pub fn text(self, extra_tenths: f64) -> String {
        let tenths = (10.0 * self.mantissa + extra_tenths).next_up().ceil() as u32;
        match tenths {
            ..100 => format!("{}.{}e{}", tenths / 10, tenths % 10, self.power),
            _ => format!("1.{}e{}", tenths.div_ceil(10) - 10, self.power + 1),
        }
    }
}
