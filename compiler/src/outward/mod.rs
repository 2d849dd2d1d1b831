//! Floating point rounded outward: every result encloses the exact one.
//!
//! This is the only floating point that a proof may use. Rust cannot set the rounding mode, so each
//! operation rounds to nearest and then widens its result by a bound on that rounding. Only +, −, ×, ÷
//! and the square root are used. IEEE 754 fixes those, so all platforms agree. Each costs a few
//! machine operations.

mod ball;
mod interval;

pub use ball::Ball;
pub use interval::Interval;

/// The stored bits of an `f64`'s significand, which lie below those of its exponent.
const FRACTION_BITS: u32 = f64::MANTISSA_DIGITS - 1;
/// What an `f64` adds to its exponent in order to store it. It is also the greatest exponent.
const EXPONENT_BIAS: i32 = f64::MAX_EXP - 1;
/// The least exponent of a normal `f64`.
const LEAST_EXPONENT: i32 = f64::MIN_EXP - 1;

/// 2^`exponent`, exactly, for an exponent within the normal range.
pub fn power_of_two(exponent: i32) -> f64 {
    let stored = EXPONENT_BIAS + exponent.clamp(LEAST_EXPONENT, EXPONENT_BIAS);
    f64::from_bits((stored as u64) << FRACTION_BITS)
}

/// The least n with `value` < 2^n, for a positive normal value.
pub fn bits_above(value: f64) -> i32 {
    (value.abs().to_bits() >> FRACTION_BITS) as i32 - EXPONENT_BIAS + 1
}
