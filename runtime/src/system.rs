//! The traits that tie the engines to a system.

use core::fmt::Debug;
use core::hash::Hash;

use num_complex::Complex64;
use numsys_plan::{OperatorId, Pair, Plan};

use crate::engine::{Cache, FrameExt};
use crate::stream::AnyKernel;

/// A numeration system. Only `numsys!` implements this, for the `System` of each module.
pub trait System: Compiled {
    /// A member of the alphabet.
    type Digit: Indexed + Copy + Eq + Hash + Debug + Send + Sync + 'static;

    /// The base, rounded.
    #[must_use]
    fn base() -> Complex64
    where
        Self: Default,
    {
        let (re, im) = Self::default().plan().base;
        Complex64::new(re, im)
    }

    /// Every digit, in the order of the spec.
    #[must_use]
    fn alphabet() -> impl ExactSizeIterator<Item = Self::Digit>
    where
        Self: Default,
    {
        let count = Self::default().plan().digits.len();
        (0..count).map(|index| Indexed::from_raw(index as u8))
    }
}

/// A system that has a [`Multiplier`](crate::Multiplier).
pub trait Multiplies: System + Default {
    /// The multiplier's delay.
    const DELAY: usize;
}

/// A system that has a [`Divider`](crate::Divider).
pub trait Divides: System + Default {
    /// The divider's delay.
    const DELAY: usize;
}

/// A system that has a [`SquareRoot`](crate::SquareRoot).
pub trait TakesRoots: System + Default {
    /// The square root's delay.
    const DELAY: usize;
}

/// A system that has an [`Adder`](crate::Adder).
pub trait Adds: System + Default {
    /// The adder's delay.
    const DELAY: usize;
}

/// A system that has a [`Subtractor`](crate::Subtractor).
pub trait Subtracts: System + Default {
    /// The subtractor's delay.
    const DELAY: usize;
}

/// A system that has a [`Preprocessor`](crate::Preprocessor): finite rules normalise its divisors.
pub trait Preprocesses: System + Default {
    /// A lower bound on the modulus of a normalised divisor, and of its prefixes past the window.
    const D_MIN: f64;
    /// The most digits that the preprocessor holds back.
    const WINDOW: usize;
}

/// A system whose base and digits are real, so that its numbers have an order.
#[diagnostic::on_unimplemented(message = "the numbers of a complex system have no order")]
pub trait Real: System {}

/// What the compiler derived for a system.
pub trait Compiled: Clone + Debug + Send + Sync + 'static {
    /// A constant in generated code, so that the engines specialise to it.
    fn plan(&self) -> &Plan;

    /// The same for every value that has this plan.
    fn cache(&self) -> &Cache;

    /// Whether a pipeline should stop for now. Generated systems never ask for that.
    #[inline(always)]
    fn is_interrupted(&self) -> bool {
        false
    }

    /// The kernel of a stream's stage, for a fused polynomial or quotient that the plan has. Generated
    /// code names each operator at compile time, so that its steps are specialised.
    fn kernel(&self, operator: OperatorId) -> AnyKernel {
        AnyKernel::new(self.clone(), operator)
    }

    /// β·`value` in the plan's frame. Generated code spells it out where it is exact.
    #[inline(always)]
    fn times_base(&self, value: Pair) -> Pair {
        self.plan().frame.times_base(value)
    }
}

/// A digit, as the engines see it.
pub trait Indexed {
    /// The digit with this index, which is less than the size of the alphabet.
    fn from_raw(index: u8) -> Self;
    /// Its place in the alphabet.
    fn raw(self) -> u8;
}
