//! A count of work, charged before the work is done. The unit is about one product of two words.

use crate::Error;

/// What one construction of a field may spend.
const LIMIT: u64 = 1_500_000_000;
/// The cost of an operation on big integers, however short they are.
const OVERHEAD: u64 = 40;
/// A greatest common divisor costs about as much as this many products.
pub(crate) const PRODUCTS_PER_GCD: usize = 8;

/// Work that several constructions of fields may share, in about products of two 64-bit words.
#[derive(Clone, Debug)]
pub struct Budget(Option<u64>);

impl Default for Budget {
    /// What a construction has when it is given no budget.
    fn default() -> Self {
        Self::new(LIMIT)
    }
}

impl Budget {
    /// A budget of this much work.
    pub fn new(work: u64) -> Self {
        Self(Some(work))
    }

    /// The work that has not been spent.
    pub fn left(&self) -> u64 {
        self.0.unwrap_or(u64::MAX)
    }

    /// Runs a computation that is known to end, and whose only failure is a spent budget.
    pub(crate) fn unlimited<T>(compute: impl FnOnce(&mut Self) -> Result<T, Error>) -> T {
        compute(&mut Self(None)).expect("an unlimited budget is never spent")
    }

    pub(crate) fn spend(&mut self, work: u64) -> Result<(), Error> {
        if let Some(left) = &mut self.0 {
            *left = left.checked_sub(work).ok_or(Error::TooLarge)?;
        }
        Ok(())
    }

    /// Pays for `count` products of an `a`-bit and a `b`-bit integer.
    pub(crate) fn products(&mut self, count: usize, a: usize, b: usize) -> Result<(), Error> {
        let (short, long) = (a.min(b) as u64 / 64 + 1, a.max(b) as u64 / 64 + 1);
        // Long products are subquadratic.
        let per_word = short.min(6 * short.isqrt()) + 2;
        let each = long.saturating_mul(per_word).saturating_add(OVERHEAD);
        self.spend(each.saturating_mul(count as u64))
    }
}
