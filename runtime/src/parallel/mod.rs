//! The engine whose step has constant depth: carry-free addition, and × and ÷ built on it.
//!
//! `numsys!("x.nsys", parallel)` adds a module `parallel` that names these items for the system.
//! This engine is the model of the generated hardware. A step still does work in proportion to the
//! digits read, so on a CPU use [`crate::Multiplier`] and [`crate::Divider`].
//!
//! ```
//! numsys::numsys! { system Binary { base = 2; alphabet = -1..=1; }, parallel }
//! use binary::{Digit, parallel};
//!
//! let word = |text: &str| -> Vec<Digit> { text.split(' ').map(|d| d.parse().unwrap()).collect() };
//! let value = |digits: &[Digit], exponent: i64| {
//!     let fraction = digits.iter().rfold(0.0, |sum, d| (sum + d.to_complex().re) / 2.0);
//!     fraction * 2f64.powi(exponent as i32)
//! };
//!
//! // 0.111 + 0.001 = 1, with no carry that runs through the digits.
//! let (sum, exponent) = parallel::add(&word("1 1 1"), &word("0 0 1"));
//! assert_eq!(value(&sum, exponent), 1.0);
//!
//! // 0.11 × 0.11 = 9/16
//! let mut multiplier = parallel::Multiplier::new();
//! let x = word("1 1 0 0 0 0 0 0");
//! let product: Vec<Digit> = x.iter().map(|&x| multiplier.push(x, x)).collect();
//! assert_eq!(value(&product, parallel::Multiplier::DELAY as i64), 9.0 / 16.0);
//! ```

mod adder;
mod divider;
mod loaded;
mod multiplier;
mod step;
mod string;
mod system;

pub use self::adder::{add, mul_digit, sub};
pub use self::divider::Divider;
pub use self::multiplier::Multiplier;
pub use self::system::{Divides, Multiplies, System};

/// What only generated code, the command line and the hardware's tests need.
pub(crate) mod private {
    pub use alloc::vec::Vec;

    pub use super::loaded::Loaded;
    pub use super::step::{Product, Quotient, Residual};
    pub use super::string::DigitString;
    pub use super::system::Compiled;
}
