//! On-line (most significant digit first) arithmetic in any algebraic base, real or complex, and in π or e.
//!
//! Describe a numeration system, and [`numsys!`] derives and proves its tables at compile time:
//!
//! ```
//! numsys::numsys! {
//!     /// Signed binary.
//!     system Binary { base = 2; alphabet = -1..=1; }
//! }
//! use binary::{Digit, Multiplier};
//!
//! // 0.11 × 0.11 = 9/16, one digit of each operand at a time.
//! let one: Digit = "1".parse().unwrap();
//! let mut multiplier = Multiplier::new();
//! let mut product = 0.0;
//! for k in 1..=20 {
//!     let x = if k <= 2 { one } else { Digit::ZERO };
//!     let weight = 2f64.powi(Multiplier::DELAY as i32 - k);
//!     product += multiplier.push(x, x).to_complex().re * weight;
//! }
//! assert_eq!(product, 9.0 / 16.0);
//! ```
//!
//! # Stability
//!
//! Values are stable from release to release. A delay that the spec does not pin may fall, and
//! the choice among digit strings of equal value may change.

#![no_std]

extern crate alloc;

mod adder;
mod batch;
mod big;
mod convert;
mod declared;
mod digit;
mod divider;
mod engine;
mod error;
mod loaded;
mod multiplier;
mod number;
pub mod parallel;
mod preprocessor;
mod spelling;
mod square_root;
mod stream;
mod system;
mod text;
mod value;

pub use adder::{Adder, Subtractor};
pub use batch::BatchError;
pub use digit::ParseDigitError;
pub use divider::{Divider, DividerStatus};
pub use error::{Error, ParseError};
pub use multiplier::Multiplier;
pub use num_complex::{self, Complex64};
pub use number::{Number, Periodic};
pub use preprocessor::{Normalised, Preprocessor};
pub use square_root::{SquareRoot, SquareRootStatus};
pub use stream::{Digits, IntoOperand, Operand, Stream};
pub use system::{Adds, Divides, Multiplies, Preprocesses, Real, Subtracts, System, TakesRoots};

/// Compiles numeration systems, and gives one `pub mod` for each, named in snake case.
///
/// The input is a path from the root of the calling crate (the folder of its `Cargo.toml`), or
/// the spec itself:
///
/// ```
/// numsys::numsys! {
///     system Eisenstein {
///         let w = root(x^2 + x + 1, near -0.5 + 0.87i);
///         base = w - 1;
///         alphabet = {0, +-1, +-w, +-w^2};
///     }
/// }
/// assert_eq!(eisenstein::Multiplier::DELAY, 4);
/// assert_eq!(eisenstein::Digit::ALL[6].to_string(), "-w^2");
/// ```
///
/// Each module holds `Digit`, the marker `System`, and this crate's types for that system, such
/// as [`Multiplier`] and [`Divider`]. An operation that the system lacks is a compile error
/// where it is used, with the reason.
///
/// `numsys!("x.nsys", parallel)` adds the [`parallel`] engine to each module.
#[cfg(feature = "macros")]
#[macro_export]
macro_rules! numsys {
    ($($input:tt)*) => {
        $crate::__private::expand! { ($crate) $($input)* }
    };
}

/// What only generated code and the command line need. It may change in any release.
#[doc(hidden)]
pub mod __private {
    pub use alloc::borrow::Cow;

    #[cfg(feature = "macros")]
    pub use numsys_macros::expand;
    pub use numsys_plan as plan;
    #[cfg(feature = "serde")]
    pub use serde_core as serde;

    pub use crate::__digit_integers as digit_integers;
    pub use crate::__serde_as_text as serde_as_text;
    pub use crate::big::{AlgebraicNumber, square_root};
    pub use crate::declared::apply;
    pub use crate::digit::{parse_digit, write_digit};
    pub use crate::engine::{Cache, Identity, Known, Machine};
    pub use crate::loaded::{DigitIndex, Loaded};
    pub use crate::number::index_of_integer;
    pub use crate::stream::AnyKernel;
    pub use crate::stream::loaded::KnownValue;
    pub use crate::system::{Compiled, Indexed};
    #[cfg(feature = "serde")]
    pub use crate::text::serde::deserialize_text;

    /// Batches on a chosen path, for tests and benchmarks.
    pub mod batch {
        pub use crate::batch::{Path, divide, divides_in_lanes, multiplies_in_lanes, multiply};
    }

    /// The same, for the parallel engine.
    pub mod parallel {
        pub use crate::parallel::private::*;
    }
}
