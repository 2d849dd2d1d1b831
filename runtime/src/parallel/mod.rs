//! The engine whose step has constant depth: carry-free addition, and × and ÷ built on it.
//!
//! `numsys!("x.nsys", parallel)` adds a module `parallel` that names these items for the system.
//! This engine is the model of the generated hardware. A step still does work in proportion to the
//! digits read, so on a CPU use [`crate::Multiplier`] and [`crate::Divider`].

mod adder;
mod divider;
mod loaded;
mod multiplier;
mod step;
mod string;

use core::fmt::Debug;
use core::hash::Hash;

pub use self::adder::{add, mul_digit, sub};
pub use self::divider::Divider;
pub use self::multiplier::Multiplier;
use self::private::Compiled;
use crate::system::Indexed;

/// A system that has a carry-free adder. Only `numsys!` implements this.
pub trait System: Compiled {
    /// A member of the system's own alphabet.
    type Digit: Indexed + Copy + Eq + Hash + Debug + Send + Sync + 'static;
    /// A member of the adder's alphabet, which holds the system's own.
    type InnerDigit: Indexed + From<Self::Digit> + Copy + Eq + Hash + Debug + Send + Sync + 'static;
}

/// A system that has a parallel [`Multiplier`].
pub trait Multiplies: System + Default {
    /// The multiplier's delay δ.
    const DELAY: usize;
    /// The fractional digits L that its Select reads.
    const PRECISION: usize;
}

/// A system that has a parallel [`Divider`].
pub trait Divides: System + Default {
    /// The divider's delay δ.
    const DELAY: usize;
    /// The fractional digits L that its Select reads.
    const PRECISION: usize;
}

/// What only generated code, the command line and the hardware's tests need.
pub(crate) mod private {
    pub use super::loaded::Loaded;
    pub use super::step::{Product, Quotient, Residual};
    pub use super::string::DigitString;

    /// What the compiler derived for a system's parallel engine.
    pub trait Compiled: Clone + core::fmt::Debug + Send + Sync + 'static {
        /// A constant in generated code.
        fn parallel_plan(&self) -> &numsys_plan::parallel::Plan;
    }
}
