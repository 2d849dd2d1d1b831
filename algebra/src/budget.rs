//! A count of work, charged before the work is done, so that a hostile polynomial is refused in
//! bounded time, and in the same way on every machine.
//!
//! The unit is about one product of two 64-bit integers. The counts that callers pass are rough
//! tallies of the products in their loops. They decide when [`Error::TooLarge`] is returned, and
//! play no part in any proof.

use crate::Error;

/// What one construction of a field may spend.
const LIMIT: u64 = 1_500_000_000;
/// The cost of an operation on big integers, however short they are.
const OVERHEAD: u64 = 40;
/// A product costs this many passes over its longer factor for allocating and adding, beside those
/// that multiply.
const EXTRA_PASSES: u64 = 2;
/// A factor of n limbs takes about this times √n passes, once that beats the schoolbook's n.
const SUBQUADRATIC_PASSES: u64 = 6;
/// A greatest common divisor costs about as much as this many products.
pub(crate) const PRODUCTS_PER_GCD: usize = 8;

/// Work that several constructions of fields may share, in about products of two 64-bit integers.
#[derive(Clone, Debug)]
pub struct Budget {
    /// `None` if there is no limit.
    left: Option<u64>,
}

impl Default for Budget {
    /// What a construction has when it is given no budget.
    fn default() -> Self {
        Self::new(LIMIT)
    }
}

impl Budget {
    /// A budget of this much work.
    pub fn new(work: u64) -> Self {
        Self { left: Some(work) }
    }

    /// The work that has not been spent.
    pub fn left(&self) -> u64 {
        self.left.unwrap_or(u64::MAX)
    }

    /// Runs a computation that is known to end, and whose only failure is a spent budget.
    pub(crate) fn unlimited<T>(compute: impl FnOnce(&mut Self) -> Result<T, Error>) -> T {
        compute(&mut Self { left: None }).expect("an unlimited budget is never spent")
    }

    pub(crate) fn spend(&mut self, work: u64) -> Result<(), Error> {
        if let Some(left) = &mut self.left {
            *left = left.checked_sub(work).ok_or(Error::TooLarge)?;
        }
        Ok(())
    }

    /// Pays for `count` products of an `a`-bit and a `b`-bit integer.
    pub(crate) fn products(&mut self, count: usize, a: usize, b: usize) -> Result<(), Error> {
        let limbs = |bits: usize| bits as u64 / u64::from(u64::BITS) + 1;
        let (short, long) = (limbs(a.min(b)), limbs(a.max(b)));
        let passes = short.min(SUBQUADRATIC_PASSES * short.isqrt()) + EXTRA_PASSES;
        let each = long.saturating_mul(passes).saturating_add(OVERHEAD);
        self.spend(each.saturating_mul(count as u64))
    }
}
