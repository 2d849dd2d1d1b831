//! A stream's first digits with their decimal value, and a proved bound on the error of both.

mod bound;
mod significant;

use std::ops::ControlFlow;

use numsys_compiler::Geometry;
use serde_json::{Value, json};

use crate::text::complex;
use crate::{Digit, Error, ErrorKind, Number, Stream};
pub(crate) use bound::Bound;
pub(crate) use significant::Significant;

/// The digits that are computed between two calls of a progress function.
const PROGRESS_STRIDE: usize = 1 << 12;
/// The zeros that may stand between the decimal point and the digits that are known.
const MAX_ZEROS: i128 = 1_000_000;
/// For a reader, more zeros than this become a power of ten.
const SHOWN_ZEROS: usize = 20;
/// In units of the last decimal place, rounding both parts moves a value by at most √2/2.
const ROUNDING_ERROR: f64 = 0.8;
/// Cutting digits off both rounded parts moves it by at most √2 more.
const ROUNDING_AND_CUTTING_ERROR: f64 = 2.2;

/// A stream's first significant digits, their value in decimal, and a proved bound on the error of both.
///
/// The decimal parts are rounded to one place past the first digit of the bound.
///
/// ```
/// use numsys_interpreter::System;
///
/// let penney = System::parse("system Penney { base = -1 + i; alphabet = {0, ±1, ±i}; }")?;
/// let result = penney.evaluate("(1 + i) / 3")?.approximate(40)?;
/// assert_eq!(result.number().digits().len(), 40);
/// let bound: f64 = result.error_bound().parse().unwrap();
/// let re: f64 = result.re().parse().unwrap();
/// assert!((re - 1.0 / 3.0).abs() <= bound && bound < 1e-5);
/// # Ok::<(), numsys_interpreter::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Approximation {
    number: Number,
    re: String,
    im: String,
    error_bound: String,
    /// How many last digits of the integer parts mean nothing beside the error, if those are many.
    meaningless_digits: Option<usize>,
    has_reached_zero_limit: bool,
}

/// How far [`Stream::approximate_with`] has come.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Progress {
    /// This many of the digits have been computed.
    Digits(usize),
    /// All have, and their decimal value is next.
    Decimal,
}

impl Approximation {
    /// The most digits.
    pub const MAX_DIGITS: usize = 100_000_000;

    fn new(number: Number, has_reached_zero_limit: bool) -> Approximation {
        let (system, tail) = (number.system(), Bound::of_error(&number));
        let places = usize::try_from(1 - tail.power).unwrap_or(0);
        let [re, im] = system.loaded().decimal_parts(&number.inner, places);
        let meaningless_digits = usize::try_from(tail.power - 1).ok();
        let meaningless_digits = meaningless_digits.filter(|&digits| digits > SHOWN_ZEROS);
        let error_bound = tail.text(match meaningless_digits {
            Some(_) => ROUNDING_AND_CUTTING_ERROR,
            None => ROUNDING_ERROR,
        });
        Approximation {
            number,
            re,
            im,
            error_bound,
            meaningless_digits,
            has_reached_zero_limit,
        }
    }

    /// The digits.
    #[must_use]
    pub fn number(&self) -> &Number {
        &self.number
    }

    /// The real part, in plain decimal.
    #[must_use]
    pub fn re(&self) -> &str {
        &self.re
    }

    /// The imaginary part, likewise.
    #[must_use]
    pub fn im(&self) -> &str {
        &self.im
    }

    /// How far the true value may be from the digits, and from the decimal value, as in `4.9e-7`.
    /// It is text, since it may be beyond the range of floating point.
    #[must_use]
    pub fn error_bound(&self) -> &str {
        &self.error_bound
    }

    /// Whether the value could not be told from 0 within the
    /// [zero limit](crate::System::with_zero_limit). The digits are then not significant, though
    /// the error bound holds.
    #[must_use]
    pub fn has_reached_zero_limit(&self) -> bool {
        self.has_reached_zero_limit
    }

    /// The decimal value for a reader, as in `0.25 - 0.50i`. Far from 1, it has a power of ten.
    #[must_use]
    pub fn value(&self) -> String {
        complex(&self.readable(&self.re), &self.readable(&self.im))
    }

    /// One JSON object on one line: the `digits` as indices, the `exponent`, `re`, `im`,
    /// `error_bound` and `zero_limit_reached`.
    #[must_use]
    pub fn json(&self) -> String {
        // A `Value` for each digit would take far more memory than the rest of the run.
        let indices: Vec<u8> = self.number.digits().map(|digit| digit.0).collect();
        let indices = serde_json::to_string(&indices).expect("integers can be written");
        let other_fields: Value = json!({
            "exponent": self.number.exponent(),
            "re": self.re,
            "im": self.im,
            "error_bound": self.error_bound,
            "zero_limit_reached": self.has_reached_zero_limit,
        });
        format!("{{\"digits\":{indices},{}", &other_fields.to_string()[1..])
    }

    fn readable(&self, part: &str) -> String {
        let (sign, plain) = part.split_at(usize::from(part.starts_with('-')));
        let significant = plain.trim_start_matches(['0', '.']);
        let leading = plain.len() - significant.len();
        let (digits, power) = match self.meaningless_digits {
            Some(cut) => (
                &plain[..plain.len().saturating_sub(cut)],
                plain.len() as i64 - 1,
            ),
            None if leading > SHOWN_ZEROS && plain.starts_with("0.") => {
                (significant, 1 - leading as i64)
            }
            None => return part.to_owned(),
        };
        match digits.split_at_checked(1) {
            None => "0".to_owned(),
            Some((first, "")) => format!("{sign}{first}e{power}"),
            Some((first, rest)) => format!("{sign}{first}.{rest}e{power}"),
        }
    }
}

impl Stream {
    /// `count` significant digits, with their decimal value and a bound on their error.
    ///
    /// It reads on through leading digits that are 0 or that cancel, up to the
    /// [zero limit](crate::System::with_zero_limit). So the digits may differ from those of
    /// [`prefix`](Self::prefix).
    ///
    /// # Errors
    /// As for [`exponent`](Self::exponent); or if `count` is not from 1 to
    /// [`Approximation::MAX_DIGITS`]; or if the result is not between 10^−1,000,000 and 10^1,000,000.
    pub fn approximate(&self, count: usize) -> Result<Approximation, Error> {
        self.approximate_with(count, |_| ControlFlow::Continue(()))
    }

    /// [`approximate`](Self::approximate), with a call of `progress` every few thousand digits.
    ///
    /// # Errors
    /// Also if `progress` breaks. The stream keeps its digits, so a later call goes on from there.
    pub fn approximate_with(
        &self,
        count: usize,
        mut progress: impl FnMut(Progress) -> ControlFlow<()>,
    ) -> Result<Approximation, Error> {
        Error::check_count(count, Approximation::MAX_DIGITS)?;
        let mut announce = |stage| match progress(stage) {
            ControlFlow::Continue(()) => Ok(()),
            ControlFlow::Break(()) => Err(Error::new(ErrorKind::Interrupted, "interrupted")),
        };
        let Significant {
            stream,
            skipped,
            has_reached_zero_limit,
        } = Significant::find(self, count, &mut || announce(Progress::Digits(0)))?;
        // At the zero limit, the digits to show are the last that were read.
        let skipped = match has_reached_zero_limit {
            true => skipped.saturating_sub(count),
            false => skipped,
        };
        let mut exponent = stream.exponent()?.saturating_sub_unsigned(skipped as u64);
        // A zero is never out of range. An exact one may have any exponent, and at the zero limit
        // the digits 0 still give a true bound at a higher one.
        let is_in_range = |exponent| check_size(self.system.geometry(), exponent).is_ok();
        if !is_in_range(exponent) && self.system.loaded().is_known_zero(&stream.inner) {
            exponent = 0;
        }
        while has_reached_zero_limit && exponent < 0 && !is_in_range(exponent) {
            exponent /= 2;
        }
        check_size(self.system.geometry(), exponent)?;

        let mut digits = stream.inner.digits().map_err(Error::of_runtime)?;
        for strides in 1..=count / PROGRESS_STRIDE {
            digits.nth(PROGRESS_STRIDE - 1);
            announce(Progress::Digits(strides * PROGRESS_STRIDE))?;
        }
        let digits: Vec<Digit> = stream
            .prefix(skipped + count)?
            .digits()
            .skip(skipped)
            .collect();
        let number = self.system.number_of_digits(&digits, exponent)?;
        announce(Progress::Decimal)?;
        Ok(Approximation::new(number, has_reached_zero_limit))
    }
}

/// Refuses a result whose decimal form would be nearly all zeros, before any digit is computed.
fn check_size(geometry: &Geometry, exponent: i64) -> Result<(), Error> {
    if Bound::of_tail(geometry, exponent.into()).power.abs() < MAX_ZEROS {
        return Ok(());
    }
    let message = format!(
        "the result is about base^{exponent}, and the limits are 10^-{MAX_ZEROS} and 10^{MAX_ZEROS}"
    );
    Err(Error::new(ErrorKind::Overflow, message))
}
