//! The values of digit strings: exact, and to any relative precision.
//!
//! Nothing here has a type parameter, so it compiles once for all systems.

mod compare;
mod decimal;
mod exact;
mod float;
mod rough;

use alloc::vec::Vec;

use numsys_plan::Plan;

use crate::big::Numbers;
use crate::system::Compiled;

pub(crate) use decimal::MAX_PLAIN_BITS;
pub(crate) use exact::{common_multiple, divided, is_negative, reduced};
pub(crate) use float::Float;
pub(crate) use rough::{log2, sqrt};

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
}

/// β^`exponent` × 0.d₁d₂…, for these digit indices.
#[derive(Clone, Debug, Default)]
pub(crate) struct Word {
    pub digits: Vec<u8>,
    pub exponent: i64,
}

impl Word {
    /// The digits from the first to the last that is not `zero`, and their exponent.
    pub fn significant(&self, zero: u8) -> (&[u8], i128) {
        let Some(first) = self.digits.iter().position(|&digit| digit != zero) else {
            return (&[], 0);
        };
        let last = self.digits.iter().rposition(|&digit| digit != zero);
        let digits = &self.digits[first..=last.unwrap_or(first)];
        (digits, i128::from(self.exponent) - first as i128)
    }
}
