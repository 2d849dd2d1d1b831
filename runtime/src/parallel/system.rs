//! The traits by which generated code hands a system to the parallel engine.
//!
//! A system has [`Multiplies`] or [`Divides`] only if its plan has that operation. So asking for
//! one that is missing is a compile error, and the constructors cannot fail.

use core::fmt::Debug;
use core::hash::Hash;

use numsys_plan::parallel::ParallelPlan;

use crate::system::Indexed;

/// What the compiler derived for a system's parallel engine.
pub trait Compiled: Clone + Debug + Send + Sync + 'static {
    /// A constant in generated code.
    fn parallel_plan(&self) -> &ParallelPlan;
}

/// A system that has a carry-free adder. Only `numsys!` implements this.
pub trait System: Compiled {
    /// A member of the system's own alphabet.
    type Digit: Indexed + Copy + Eq + Hash + Debug + Send + Sync + 'static;
    /// A member of the adder's alphabet, which holds the system's own.
    type InnerDigit: Indexed + From<Self::Digit> + Copy + Eq + Hash + Debug + Send + Sync + 'static;
}

/// A system that has a parallel [`Multiplier`](super::Multiplier).
pub trait Multiplies: System + Default {
    /// The multiplier's delay δ.
    const DELAY: usize;
    /// The fractional digits L that its Select reads.
    const PRECISION: usize;
}

/// A system that has a parallel [`Divider`](super::Divider).
pub trait Divides: System + Default {
    /// The divider's delay δ.
    const DELAY: usize;
    /// The fractional digits L that its Select reads.
    const PRECISION: usize;
}
