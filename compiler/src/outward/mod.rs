//! Floating point rounded outward: every result encloses the exact one.
//!
//! Only +, −, ×, ÷ and the square root are used. IEEE 754 fixes those, so all platforms agree.

mod ball;
mod interval;

pub use ball::Ball;
pub use interval::Interval;

/// 2^`exponent`, exactly, for an exponent within the normal range.
pub fn power_of_two(exponent: i32) -> f64 {
    f64::from_bits(((1023 + exponent.clamp(-1022, 1023)) as u64) << 52)
}

/// The least n with `value` < 2^n, for a positive normal value.
pub fn bits_above(value: f64) -> i32 {
    (value.to_bits() >> 52 & 0x7ff) as i32 - 1022
}
