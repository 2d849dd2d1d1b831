//! A result in decimal, to the places that its digits warrant, with a proved bound on its error.

use numsys::__private::Loaded;
use numsys::Number;
use numsys_compiler::Geometry;
use numsys_compiler::outward::Interval;

use crate::failure::{Failure, Outcome};
use crate::text::complex;

/// The zeros that may stand between the point and the digits that are known.
const MAX_ZEROS: i64 = 1_000_000;
/// For a terminal, more zeros than this become a power of ten.
const SHOWN_ZEROS: usize = 20;

/// An upper bound m·10^x with m from 1 to 10, for sizes beyond the range of floating point.
#[derive(Clone, Copy)]
struct Bound(f64, i64);

impl Bound {
    fn new(mut mantissa: f64, mut power: i64) -> Bound {
        while mantissa < 1.0 {
            (mantissa, power) = ((mantissa * 10.0).next_up(), power - 1);
        }
        while mantissa >= 10.0 {
            (mantissa, power) = ((mantissa / 10.0).next_up(), power + 1);
        }
        Bound(mantissa, power)
    }

    fn times(self, other: Bound) -> Bound {
        Bound::new((self.0 * other.0).next_up(), self.1 + other.1)
    }

    /// D_max·|β|^`exponent`, for an exponent that is far from overflow.
    fn of_tail(geometry: &Geometry, exponent: i64) -> Bound {
        let step = match exponent < 0 {
            true => Interval::exact(1.0) / geometry.modulus,
            false => geometry.modulus,
        };
        let (mut bound, mut square) = (Bound::new(geometry.d_max, 0), Bound::new(step.high, 0));
        for bit in 0..u64::BITS - exponent.unsigned_abs().leading_zeros() {
            if exponent.unsigned_abs() >> bit & 1 == 1 {
                bound = bound.times(square);
            }
            square = square.times(square);
        }
        bound
    }
}

/// The digits' value, rounded to one place past the first of the error bound.
pub struct Decimal {
    pub re: String,
    pub im: String,
    /// How far the true value may be from these parts, and from the digits' value.
    pub error: String,
    /// The last digits of an integer part that the error swamps.
    swamped: usize,
}

/// Refuses a result whose decimal form would be nearly all zeros, before any digit is computed.
pub fn check_size(geometry: &Geometry, exponent: i64) -> Outcome {
    match exponent.unsigned_abs() < 1 << 40
        && Bound::of_tail(geometry, exponent).1.abs() < MAX_ZEROS
    {
        true => Ok(()),
        false => Err(Failure::input(format!(
            "the result is about base^{exponent}, and the limits are 10^-{MAX_ZEROS} and 10^{MAX_ZEROS}"
        ))),
    }
}

impl Decimal {
    /// For the first digits of a stream whose exponent has passed [`check_size`].
    pub fn new(system: &Loaded, geometry: &Geometry, prefix: &Number<Loaded>) -> Decimal {
        let Bound(tail, power) =
            Bound::of_tail(geometry, prefix.exponent() - prefix.digits().len() as i64);
        let [re, im] = system.decimal_parts(prefix, usize::try_from(1 - power).unwrap_or(0));
        // In units of 10^(power − 1): rounding both parts adds √2/2, and cutting them √2 more.
        let swamped = usize::try_from(power - 1)
            .ok()
            .filter(|&digits| digits > SHOWN_ZEROS);
        let tenths = (10.0 * tail + if swamped.is_some() { 2.2 } else { 0.8 }).ceil() as u32;
        let error = match tenths {
            ..100 => format!("{}.{}e{power}", tenths / 10, tenths % 10),
            _ => format!("1.{}e{}", tenths.div_ceil(10) - 10, power + 1),
        };
        Decimal {
            re,
            im,
            error,
            swamped: swamped.unwrap_or(0),
        }
    }

    /// The value for a terminal.
    pub fn text(&self) -> String {
        complex(&self.part(&self.re), &self.part(&self.im))
    }

    fn part(&self, plain: &str) -> String {
        let (sign, size) = plain.split_at(usize::from(plain.starts_with('-')));
        let significant = size.trim_start_matches(['0', '.']);
        let (digits, power) = match size.len() - significant.len() {
            _ if self.swamped > 0 => (
                &size[..size.len().saturating_sub(self.swamped)],
                size.len() as i64 - 1,
            ),
            zeros if zeros > SHOWN_ZEROS && size.starts_with("0.") => {
                (significant, 1 - zeros as i64)
            }
            _ => return plain.to_owned(),
        };
        match digits.split_at_checked(1) {
            None => "0".to_owned(),
            Some((first, "")) => format!("{sign}{first}e{power}"),
            Some((first, rest)) => format!("{sign}{first}.{rest}e{power}"),
        }
    }
}
