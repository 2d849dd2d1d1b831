//! Which operator of a plan an engine runs, and so where it keeps a value for each string.

use alloc::vec::Vec;
use core::fmt::Debug;

use numsys_plan::{Operation, OperatorId, Plan};

/// An operator of a plan: a [`Known`] one, or an [`OperatorId`] that is known only at run time.
pub trait Identity: Copy + Debug + Send + Sync + 'static {
    /// A value for each of the operation's [strings](Operation::strings).
    type PerString<T: Copy + Debug + Send + Sync>: AsRef<[T]>
        + AsMut<[T]>
        + Clone
        + Debug
        + Send
        + Sync;

    /// Its place in the plan.
    fn id(self) -> OperatorId;

    /// `value` for each string.
    fn per_string<T: Copy + Debug + Send + Sync>(self, plan: &Plan, value: T)
    -> Self::PerString<T>;

    /// Lets `task` change `values`. It never sees the address of an array that is kept in registers.
    fn lend<T: Copy + Debug + Send + Sync, R>(
        values: &mut Self::PerString<T>,
        task: impl FnOnce(&mut Self::PerString<T>) -> R,
    ) -> R;
}

/// The operator with the place `ID`, whose operation has exactly this many `STRINGS`. With a constant
/// plan, its steps are specialised to its terms, and it starts without allocating.
#[derive(Clone, Copy, Debug, Default)]
pub struct Known<const ID: usize, const STRINGS: usize>;

impl<const ID: usize, const STRINGS: usize> Identity for Known<ID, STRINGS> {
    type PerString<T: Copy + Debug + Send + Sync> = [T; STRINGS];

    #[inline(always)]
    fn id(self) -> OperatorId {
        OperatorId(ID)
    }

    #[inline(always)]
    fn per_string<T: Copy + Debug + Send + Sync>(self, _: &Plan, value: T) -> [T; STRINGS] {
        [value; STRINGS]
    }

    #[inline(always)]
    fn lend<T: Copy + Debug + Send + Sync, R>(
        values: &mut [T; STRINGS],
        task: impl FnOnce(&mut [T; STRINGS]) -> R,
    ) -> R {
        let mut copy = *values;
        let result = task(&mut copy);
        *values = copy;
        result
    }
}

/// An operator that is known only at run time, whose operation has two strings, as a product, a sum
/// and a quotient do. Its values need no heap.
#[derive(Clone, Copy, Debug)]
pub(crate) struct TwoStrings(pub OperatorId);

impl Identity for TwoStrings {
    type PerString<T: Copy + Debug + Send + Sync> = [T; 2];

    #[inline(always)]
    fn id(self) -> OperatorId {
        self.0
    }

    #[inline(always)]
    fn per_string<T: Copy + Debug + Send + Sync>(self, _: &Plan, value: T) -> [T; 2] {
        [value; 2]
    }

    #[inline(always)]
    fn lend<T: Copy + Debug + Send + Sync, R>(
        values: &mut [T; 2],
        task: impl FnOnce(&mut [T; 2]) -> R,
    ) -> R {
        Known::<0, 2>::lend(values, task)
    }
}

impl Identity for OperatorId {
    type PerString<T: Copy + Debug + Send + Sync> = Vec<T>;

    #[inline(always)]
    fn id(self) -> OperatorId {
        self
    }

    fn per_string<T: Copy + Debug + Send + Sync>(self, plan: &Plan, value: T) -> Vec<T> {
        alloc::vec![value; plan.operation(self).map_or(0, Operation::strings)]
    }

    #[inline(always)]
    fn lend<T: Copy + Debug + Send + Sync, R>(
        values: &mut Vec<T>,
        task: impl FnOnce(&mut Vec<T>) -> R,
    ) -> R {
        task(values)
    }
}
