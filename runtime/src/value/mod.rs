//! The values of digit strings: exact, and to any relative precision.
//!
//! Nothing here has a type parameter, so it compiles once for all systems.

mod compare;
mod decimal;
mod exact;
mod float;
mod parts;
mod rounding;
mod sizes;

use alloc::vec::Vec;
use core::ops::Deref;

use numsys_plan::Plan;

use crate::big::{Algebraic, Numbers};
use crate::system::Compiled;

pub(crate) use decimal::PLAIN_BITS;
pub(crate) use exact::{common_divisor, common_multiple, divided, is_negative, reduced};
pub(crate) use float::{Float, SIGN_BITS};
pub(crate) use parts::{Part, ZERO_TEST_BITS};
pub(crate) use sizes::{PLACES_MARGIN, log2, sqrt};

/// The arithmetic of one system.
#[derive(Clone, Copy)]
pub(crate) struct Arithmetic<'a> {
    pub plan: &'a Plan,
    pub numbers: &'a Numbers,
}

impl<'a> Arithmetic<'a> {
    pub fn of<S: Compiled>(system: &'a S) -> Self {
        let plan = system.plan();
        let numbers = system.cache().numbers(plan);
        Arithmetic { plan, numbers }
    }

    /// `None` if the base is transcendental.
    pub fn algebraic(self) -> Option<AlgebraicArithmetic<'a>> {
        Some(AlgebraicArithmetic {
            numbers: self.numbers.algebraic()?,
            general: self,
        })
    }
}

/// The arithmetic of a system whose base lies in its field, so that every word's value does too.
#[derive(Clone, Copy)]
pub(crate) struct AlgebraicArithmetic<'a> {
    pub numbers: Algebraic<'a>,
    general: Arithmetic<'a>,
}

impl<'a> Deref for AlgebraicArithmetic<'a> {
    type Target = Arithmetic<'a>;

    fn deref(&self) -> &Arithmetic<'a> {
        &self.general
    }
}

/// β^`exponent` × 0.d₁d₂…, for these digit indices.
#[derive(Clone, Debug, Default)]
pub(crate) struct Word {
    pub digits: Vec<u8>,
    pub exponent: i64,
}

/// A [`Word`] from its first to its last digit that is not 0.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Trimmed<'a> {
    pub digits: &'a [u8],
    /// 0 if there is no digit.
    pub exponent: i128,
}

impl Word {
    /// Without the digits `zero` at either end.
    pub fn trimmed(&self, zero: u8) -> Trimmed<'_> {
        let Some(first) = self.digits.iter().position(|&digit| digit != zero) else {
            return Trimmed {
                digits: &[],
                exponent: 0,
            };
        };
        let last = self.digits.iter().rposition(|&digit| digit != zero);
        Trimmed {
            digits: &self.digits[first..=last.unwrap_or(first)],
            exponent: i128::from(self.exponent) - first as i128,
        }
    }
}

impl Trimmed<'_> {
    /// The last digit has the weight β^this.
    pub fn last_place(self) -> i128 {
        self.exponent - self.digits.len() as i128
    }
}
