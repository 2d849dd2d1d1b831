//! Checks of finished results, at the cost of a few long multiplications.
//!
//! Each asks whether |top/bottom − β^e·0.r₁…r_m| ≤ A/(|β|−1)·|β|^(e−m). A right result has only
//! right prefixes, so a bisection finds the first digit that no continuation could repair.

use crate::{System, Value};

impl System {
    /// Checks that 0.`x` × 0.`y` is β^`delay`·0.`p`, to within A/(|β|−1) units of the last digit.
    /// The words may have any lengths.
    pub fn check_product(&self, x: &[u8], y: &[u8], p: &[u8], delay: usize) -> Result<(), String> {
        let product = &self.try_value("x", x)? * &self.try_value("y", y)?;
        self.check_result("the product", &product, &Value::one(self), p, delay as i64)
    }

    /// As [`System::check_product`], for 0.`x` + 0.`y`.
    pub fn check_sum(&self, x: &[u8], y: &[u8], s: &[u8], delay: usize) -> Result<(), String> {
        let sum = &self.try_value("x", x)? + &self.try_value("y", y)?;
        self.check_result("the sum", &sum, &Value::one(self), s, delay as i64)
    }

    /// As [`System::check_product`], for 0.`x` − 0.`y`.
    pub fn check_difference(
        &self,
        x: &[u8],
        y: &[u8],
        s: &[u8],
        delay: usize,
    ) -> Result<(), String> {
        let difference = &self.try_value("x", x)? - &self.try_value("y", y)?;
        self.check_result(
            "the difference",
            &difference,
            &Value::one(self),
            s,
            delay as i64,
        )
    }

    /// Checks that 0.`n` ÷ 0.`d` is β^`exponent`·0.`q`, to within A/(|β|−1) units of the last
    /// digit. The words may have any lengths. A zero divisor is an error.
    pub fn check_quotient(
        &self,
        n: &[u8],
        d: &[u8],
        q: &[u8],
        exponent: i64,
    ) -> Result<(), String> {
        let (top, bottom) = (self.try_value("n", n)?, self.try_value("d", d)?);
        if bottom.is_zero() {
            return Err("the divisor is 0".into());
        }
        self.check_result("the quotient", &top, &bottom, q, exponent)
    }

    /// Checks that `top` ÷ `bottom` is β^`exponent`·0.`result`, to within A/(|β|−1) units of the last
    /// digit. This serves any rational function of the operands. A `bottom` of 0 is an error.
    pub fn check_ratio(
        &self,
        top: &Value,
        bottom: &Value,
        result: &[u8],
        exponent: i64,
    ) -> Result<(), String> {
        if bottom.is_zero() {
            return Err("the divisor is 0".into());
        }
        self.check_result("the result", top, bottom, result, exponent)
    }

    fn check_result(
        &self,
        name: &str,
        top: &Value,
        bottom: &Value,
        result: &[u8],
        exponent: i64,
    ) -> Result<(), String> {
        let check = |value: Value, length: usize| {
            let error = top - &(bottom * &value.shifted(exponent));
            error.check_bound(&bottom.clone().shifted(exponent - length as i64))
        };
        let Err(mut cause) = check(self.try_value(name, result)?, result.len()) else {
            return Ok(());
        };
        let (mut low, mut wrong) = (0, result.len());
        while low < wrong {
            let middle = (low + wrong) / 2;
            match check(self.value(&result[..middle]), middle) {
                Ok(()) => low = middle + 1,
                Err(error) => (wrong, cause) = (middle, error),
            }
        }
        Err(match wrong {
            0 => format!("{name} is too large for the exponent {exponent}: {cause}"),
            _ => format!(
                "{name} is wrong from digit {wrong} of {}: {cause}",
                result.len()
            ),
        })
    }
}
