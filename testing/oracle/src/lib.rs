//! Exact arithmetic, independent of numsys, that its tests are held against.
//!
//! A [`System`] is plain data: a number field or a transcendental number, a base β and digits. A word is a slice of digit
//! indices, and stands for 0.u₁u₂…. With A the largest modulus of a digit, a result is right when
//! it is within A/(|β|−1) units of its last digit. Every verdict is exact, ties included.
//!
//! | to | use |
//! |---|---|
//! | check a finished result | [`System::check_product`], [`System::check_quotient`], [`System::check_root`], … |
//! | check each digit as it comes | [`Product`], [`Quotient`] |
//! | compare words | [`System::value`], [`System::same_value`] |
//! | make operands | [`System::random_word`], [`System::small_divisor`], … |
//! | drive an engine toward the edge of its table | [`Steering`] |
//!
//! ```
//! let binary = numsys_oracle::catalogue("binary"); // indices 0, 1, 2 are the digits −1, 0, 1
//! // 0.110 × 0.100 = 2 × 0.010, to within one unit of the last digit.
//! assert!(binary.check_product(&[2, 2, 1], &[2, 1, 1], &[1, 2, 1], 1).is_ok());
//! assert!(binary.check_product(&[2, 2, 1], &[2, 1, 1], &[2, 1, 1], 1).is_err());
//! ```

mod ball;
mod catalogue;
mod check;
mod field;
mod limits;
mod operands;
mod recurrence;
mod rng;
mod root;
mod square_root;
mod steering;
mod system;
mod transcendental;
mod value;

pub use catalogue::{CATALOGUE, catalogue};
pub use recurrence::{Product, Quotient};
pub use rng::Rng;
pub use steering::{Goal, Run, Steering};
pub use system::System;
pub use transcendental::Constant;
pub use value::Value;
