//! The check of a square root, and of its branch.
//!
//! The error of Q as a root s of X is (X − Q²)/(s + Q). The numerator is exact, and in the denominator
//! nothing cancels, so floating point gives the error to within a few roundings. A result is accepted
//! only if it is within the bound by more than those.

use num_complex::Complex64;

use crate::system::{modulus, pair};
use crate::{System, Value};

/// Far more than the relative error of a few roundings.
const MARGIN: f64 = 1e-12;
/// A radicand at a smaller angle from the negative axis counts as on it.
const ON_AXIS: f64 = 1e-9;
/// An engine may take the digits to come for this much larger than they can be.
const ROOM_IN_DOUBT: f64 = 1.25;

impl System {
    /// Checks that √0.`x` is β^`exponent`·0.`r`, to within A/(|β|−1) units of the last digit.
    ///
    /// The root must be the principal one. Its negative is allowed too, if its imaginary part is
    /// positive and the first `deciding` digits of `x` leave the radicand near the negative axis.
    pub fn check_root(
        &self,
        x: &[u8],
        r: &[u8],
        exponent: i64,
        deciding: usize,
    ) -> Result<(), String> {
        let radicand = self.try_value("x", x)?.shifted(-2 * exponent);
        let root = self.try_value("the root", r)?;
        let base = complex(self.base());
        // The values above are the true ones over powers of β, which turn them by multiples of this.
        let turn = turned(angle(base) * exponent as f64);
        let unturned = view(&radicand) * turn * turn;
        let is_on_axis = unturned.re < 0.0 && unturned.im.abs() <= -ON_AXIS * unturned.re;
        let is_real = base.im == 0.0 && self.digits().iter().all(|digit| digit.1 == 0.0);
        if is_on_axis && is_real {
            return Err("the radicand is negative".into());
        }
        let mut principal = root_of(view(&radicand));
        let side = match is_on_axis {
            true => (principal * turn).im,
            false => (principal * turn).re,
        };
        principal *= side.signum();

        let error = |of: Complex64| modulus(self.root_error(&radicand, &root, r.len(), of));
        let is_close = |of: Complex64| error(of) <= self.bound() * (1.0 - MARGIN);
        if is_close(principal) {
            return Ok(());
        }
        if !is_close(-principal) {
            let (size, bound) = (error(principal).min(error(-principal)), self.bound());
            return Err(format!(
                "the root errs by {size:.6e} units of the last digit, above the bound {bound:.6}"
            ));
        }
        let leading = view(&self.value(&x[..deciding]).shifted(deciding as i64))
            * turned(-angle(base) * deciding as f64);
        let is_in_doubt = leading.re < 0.0 && leading.im.abs() <= ROOM_IN_DOUBT * self.bound();
        match !is_real && is_in_doubt && (principal * turn).im < 0.0 {
            true => Ok(()),
            false => Err("the root is on the wrong branch".into()),
        }
    }

    /// The residual that each digit of `r` was chosen from, where each came with one of the last
    /// digits of `x`. That is β^j·(√X − 0.r₁…r_(j−1)), for the X that had been read, over β^(2·`exponent`).
    /// `r` must be long enough to tell the two roots apart. Panics as [`System::value`] does.
    pub fn root_residuals(&self, x: &[u8], r: &[u8], exponent: i64) -> Vec<(f64, f64)> {
        let (waited, whole) = (x.len() - r.len(), view(&self.value(r)));
        let residual = |given: usize| {
            let radicand = self.value(&x[..=waited + given]).shifted(-2 * exponent);
            let root = root_of(view(&radicand));
            let root = root * (root * whole.conj()).re.signum();
            let error = self.root_error(&radicand, &self.value(&r[..given]), given, root);
            pair(error * complex(self.base()))
        };
        (0..r.len()).map(residual).collect()
    }

    /// β^`length`·(s − `given`), for the root s of `radicand` that `near` is a rounding of.
    fn root_error(
        &self,
        radicand: &Value,
        given: &Value,
        length: usize,
        near: Complex64,
    ) -> Complex64 {
        let rounded = view(given);
        if modulus(near - rounded) >= modulus(near + rounded) {
            return (near - rounded) * complex(self.base()).powi(length as i32);
        }
        view(&(radicand - &(given * given)).shifted(length as i64)) / (near + rounded)
    }
}

/// One of the two.
fn root_of(z: Complex64) -> Complex64 {
    turned(angle(z) / 2.0) * modulus(z).sqrt()
}

fn complex((re, im): (f64, f64)) -> Complex64 {
    Complex64::new(re, im)
}

fn view(value: &Value) -> Complex64 {
    complex(value.to_f64())
}

fn angle(z: Complex64) -> f64 {
    z.im.atan2(z.re)
}

/// 1, turned by `angle`.
fn turned(angle: f64) -> Complex64 {
    Complex64::new(angle.cos(), angle.sin())
}
