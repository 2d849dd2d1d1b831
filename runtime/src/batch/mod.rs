//! Many operations at once, one in each vector lane.
//!
//! Lanes repeat the first block of the register level bit for bit, so they give the digits of `push`.
//! What they cannot repeat goes through `push` itself. All of it is generic, so a crate that calls
//! none of it compiles none of it to machine code.

mod by_value;
mod divisor;
mod error;
mod frame;
mod product;
mod quotient;
mod step;
#[cfg(test)]
mod tests;
#[cfg(feature = "rayon")]
mod threads;
mod tile;
mod vector;

pub use error::BatchError;
pub use product::{multiplies_in_lanes, multiply};
pub use quotient::{divide, divides_in_lanes};
pub use vector::Path;

use crate::{Divider, Divides, Multiplier, Multiplies};

impl<S: Multiplies> Multiplier<S> {
    /// Multiplies many pairs of operands, in vector lanes where it can.
    ///
    /// Each slice holds numbers of `length` digits, one after another. A product gets the digits
    /// that [`push`](Self::push) gives for its operands: X·Y = β^[`DELAY`](Self::DELAY) × 0.p₁p₂….
    ///
    /// ```
    /// numsys::numsys! { system Decimal { base = 10; alphabet = -6..=6; } }
    /// use decimal::{Digit, Multiplier};
    ///
    /// // 0.25 × 0.4 = 10 × 0.010, and 0.3 × 0.3 = 10 × 0.01(−1)
    /// let digits = |text: &str| -> Vec<Digit> { text.split_whitespace().flat_map(str::parse).collect() };
    /// let (x, y) = (digits("2 5 0   3 0 0"), digits("4 0 0   3 0 0"));
    /// let mut products = [Digit::ZERO; 6];
    /// Multiplier::batch(3, &x, &y, &mut products)?;
    /// assert_eq!(products[..], digits("0 1 0   0 1 -1"));
    /// # Ok::<(), numsys::BatchError>(())
    /// ```
    ///
    /// # Errors
    /// If `length` is 0, or the slices do not all hold the same whole count of numbers. Nothing is
    /// written then.
    pub fn batch(
        length: usize,
        x: &[S::Digit],
        y: &[S::Digit],
        products: &mut [S::Digit],
    ) -> Result<(), BatchError> {
        multiply(&S::default(), Path::best(), length, x, y, products)
    }
}

impl<S: Divides> Divider<S> {
    /// Divides many pairs of operands, in vector lanes where it can.
    ///
    /// Each slice of digits holds numbers of `length` digits, one after another. A quotient gets
    /// the first `length` digits that [`push`](Self::push) gives for its operands followed by
    /// zeros, and its [`exponent`](Self::exponent) e: N/D = β^e × 0.q₁q₂…. Where the divisor has
    /// the value 0, the exponent is `None` and the digits are all 0.
    ///
    /// ```
    /// numsys::numsys! { system Decimal { base = 10; alphabet = -6..=6; } }
    /// use decimal::{Digit, Divider};
    ///
    /// // 0.1 / 0.03 = 10^3 × 0.0033…, and 0.1 / 0
    /// let digits = |text: &str| -> Vec<Digit> { text.split_whitespace().flat_map(str::parse).collect() };
    /// let (n, d) = (digits("1 0 0 0   1 0 0 0"), digits("0 3 0 0   0 0 0 0"));
    /// let (mut quotients, mut exponents) = ([Digit::ZERO; 8], [None; 2]);
    /// Divider::batch(4, &n, &d, &mut quotients, &mut exponents)?;
    /// assert_eq!(quotients[..4], digits("0 0 3 3"));
    /// assert_eq!(exponents, [Some(3), None]);
    /// # Ok::<(), numsys::BatchError>(())
    /// ```
    ///
    /// # Errors
    /// If `length` is 0, or the slices do not all hold the same whole count of numbers. Nothing is
    /// written then.
    pub fn batch(
        length: usize,
        numerators: &[S::Digit],
        divisors: &[S::Digit],
        quotients: &mut [S::Digit],
        exponents: &mut [Option<i64>],
    ) -> Result<(), BatchError> {
        let (system, path) = (S::default(), Path::best());
        divide(
            &system, path, length, numerators, divisors, quotients, exponents,
        )
    }
}
