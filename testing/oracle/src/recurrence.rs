//! The recurrences of Trivedi and Ercegovac, exact, replaying the digits that an engine chose.
//!
//! They follow Frougny, Pavelka, Pelantová and Svobodová (section 2), multiplied through by powers
//! of β, so that nothing is inverted. A tilde marks a word read as an integer in base β. Step k costs
//! O(k), or O(M(k)) where a conjugate of β is larger than β.

use num_complex::Complex64;

use crate::field::Element;
use crate::system::{Data, System, pair};

/// Replays a multiplier: X·Y = β^delay × 0.p₁p₂…. A clone costs about as much as a step.
///
/// ```
/// let binary = numsys_oracle::catalogue("binary");
/// let mut product = numsys_oracle::Product::new(&binary, 1);
/// product.push(2, 2, 1)?; // 0.1 × 0.1 = 2 × (0.0 + 0.25 units)
/// assert_eq!(product.residual(), (0.25, 0.0));
/// # Ok::<(), String>(())
/// ```
#[derive(Clone, Debug)]
pub struct Product {
    pub(crate) system: System,
    steps: usize,
    /// X̃ and Ỹ.
    pub(crate) x: Element,
    pub(crate) y: Element,
    /// β^(k+δ).
    pub(crate) unit: Element,
    /// X̃·Ỹ − `unit`·P̃, which is `unit`·(W − p).
    error: Element,
    pub(crate) residual: Complex64,
}

impl Product {
    /// The state before the first digit.
    pub fn new(system: &System, delay: usize) -> Self {
        let zero = system.0.field.zero();
        Self {
            system: system.clone(),
            steps: 0,
            x: zero.clone(),
            y: zero.clone(),
            unit: system.base_power(delay as u64),
            error: zero,
            residual: Complex64::ZERO,
        }
    }

    /// Takes a digit of each operand and the engine's answer, and checks that |W − p| ≤ A/(|β|−1).
    /// An error leaves the state as it was.
    pub fn push(&mut self, x: u8, y: u8, p: u8) -> Result<(), String> {
        let step = self.steps + 1;
        *self = self
            .next(x, y, p)
            .map_err(|error| format!("product digit {step}: {error}"))?;
        Ok(())
    }

    fn next(&self, x: u8, y: u8, p: u8) -> Result<Self, String> {
        let system = &self.system;
        let Data { field, base, .. } = &*system.0;
        let (x, y, p) = (system.digit(x)?, system.digit(y)?, system.digit(p)?);
        let new_x = field.mul_add(base, &self.x, x);
        let unit = field.mul(base, &self.unit);
        let carried = field.mul_add(base, &self.error, &field.mul(x, &self.y));
        let w = field.mul_add(base, &carried, &field.mul(y, &new_x));
        let error = field.sub(&w, &field.mul(p, &unit));
        Ok(Self {
            residual: system.check_bound(&error, &unit)?,
            system: system.clone(),
            steps: self.steps + 1,
            x: new_x,
            y: field.mul_add(base, &self.y, y),
            unit,
            error,
        })
    }

    /// W − p after the last push, as real and imaginary parts.
    pub fn residual(&self) -> (f64, f64) {
        pair(self.residual)
    }
}

/// Replays a divider: N/D = β^exponent × 0.q₁q₂…, on the operands as the user gave them.
/// A clone costs about as much as a step.
#[derive(Clone, Debug)]
pub struct Quotient {
    pub(crate) system: System,
    steps: usize,
    digits: usize,
    /// β^g, where g = max(e, 0) keeps every power below non-negative.
    pub(crate) lift: Element,
    /// β^(g−e+m), after m quotient digits.
    pub(crate) weight: Element,
    /// β^g·D̃ and β^g·Q̃.
    pub(crate) divisor: Element,
    pub(crate) quotient: Element,
    /// `weight`·Ñ − `quotient`·D̃, which is `divisor`·(U − q).
    error: Element,
    pub(crate) residual: Option<Complex64>,
}

impl Quotient {
    /// The state before the first digit.
    pub fn new(system: &System, exponent: i64) -> Self {
        let zero = system.0.field.zero();
        Self {
            system: system.clone(),
            steps: 0,
            digits: 0,
            lift: system.base_power(exponent.max(0).unsigned_abs()),
            weight: system.base_power(exponent.min(0).unsigned_abs()),
            divisor: zero.clone(),
            quotient: zero.clone(),
            error: zero,
            residual: None,
        }
    }

    /// Takes a digit of each operand and the engine's answer. From the first quotient digit on,
    /// checks that the divisor is not 0 and that |U − q| ≤ A/(|β|−1), where U = W/D.
    /// An error leaves the state as it was.
    pub fn push(&mut self, n: u8, d: u8, q: Option<u8>) -> Result<(), String> {
        let (step, digit) = (self.steps + 1, self.digits + usize::from(q.is_some()));
        let place = |error| format!("push {step}, quotient digit {digit}: {error}");
        *self = self.next(n, d, q).map_err(place)?;
        Ok(())
    }

    fn next(&self, n: u8, d: u8, q: Option<u8>) -> Result<Self, String> {
        let system = &self.system;
        let Data { field, base, .. } = &*system.0;
        let (n, d) = (system.digit(n)?, system.digit(d)?);
        let appended = |word, digit| field.mul_add(base, word, &field.mul(digit, &self.lift));
        let incoming = field.sub(&field.mul(n, &self.weight), &field.mul(d, &self.quotient));
        let mut next = Self {
            steps: self.steps + 1,
            error: field.mul_add(base, &self.error, &incoming),
            divisor: appended(&self.divisor, d),
            system: system.clone(),
            lift: self.lift.clone(),
            weight: self.weight.clone(),
            quotient: self.quotient.clone(),
            ..*self
        };
        if let Some(q) = q {
            let q = system.digit(q)?;
            next.digits += 1;
            next.error = field.sub(&field.mul(base, &next.error), &field.mul(q, &next.divisor));
            next.weight = field.mul(base, &self.weight);
            next.quotient = appended(&self.quotient, q);
        }
        if next.digits > 0 {
            if next.divisor.is_zero() {
                return Err("the divisor is 0 so far".into());
            }
            next.residual = Some(system.check_bound(&next.error, &next.divisor)?);
        }
        Ok(next)
    }

    /// U − q after the last push, as real and imaginary parts; `None` before the first digit.
    pub fn residual(&self) -> Option<(f64, f64)> {
        self.residual.map(pair)
    }
}
