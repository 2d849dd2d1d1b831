//! A product from its exact residual, for an integer base and integer digits.
//!
//! After k steps R is held times β^(k+δ), so step k costs O(k) and n digits cost O(n²).

use dashu_int::IBig;
use dashu_int::ops::DivEuclid;
use numsys_plan::{Frame, Rounding};

#[derive(Clone, Debug)]
pub(crate) struct ExactProduct {
    residual: IBig,
    /// The operands so far, read as integers.
    x: IBig,
    y: IBig,
    /// β^(k+δ).
    scale: IBig,
}

impl ExactProduct {
    pub fn new(frame: &Frame, delay: usize) -> ExactProduct {
        ExactProduct {
            residual: IBig::ZERO,
            x: IBig::ZERO,
            y: IBig::ZERO,
            scale: IBig::from(frame.base.0).pow(delay),
        }
    }

    pub fn step(&mut self, frame: &Frame, rounding: &Rounding, x: u8, y: u8) -> u8 {
        let (base, value) = (frame.base.0, |digit: u8| frame.digits[usize::from(digit)].0);
        self.scale *= base;
        self.residual *= i128::from(base) * i128::from(base);
        self.y *= base;
        self.residual += &self.y * value(x);
        self.y += value(y);
        self.x *= base;
        self.x += value(x);
        self.residual += &self.x * value(y);

        let above = &self.residual * rounding.denominator - &self.scale * rounding.offset;
        let unit = &self.scale * rounding.denominator;
        let rank = match unit < IBig::ZERO {
            true => (-above).div_euclid(-unit),
            false => above.div_euclid(unit),
        };
        let rank = usize::try_from(rank.max(IBig::ZERO)).unwrap_or(usize::MAX);
        let p = rounding.ranked[rank.min(rounding.ranked.len() - 1)];
        self.residual -= &self.scale * value(p);
        p
    }
}
