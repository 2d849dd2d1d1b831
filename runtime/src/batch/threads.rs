//! A batch, spread over rayon's threads.

use rayon::prelude::*;

use super::error::{check_product, check_quotient};
use super::tile::TILE;
use crate::{BatchError, Divider, Divides, Multiplier, Multiplies};

/// About how many digits of each operand make one task: tens of microseconds of work, or more.
const TASK_DIGITS: usize = 1 << 16;

/// The operations in one task: whole tiles, unless they are long.
fn task_size(length: usize) -> usize {
    match TASK_DIGITS / length {
        count @ ..TILE => count.max(1),
        count => count - count % TILE,
    }
}

impl<S: Multiplies> Multiplier<S> {
    /// [`batch`](Self::batch), spread over the current rayon pool. It needs the feature `rayon`.
    ///
    /// # Errors
    /// As for [`batch`](Self::batch).
    pub fn par_batch(
        length: usize,
        x: &[S::Digit],
        y: &[S::Digit],
        products: &mut [S::Digit],
    ) -> Result<(), BatchError> {
        check_product(length, [x.len(), y.len(), products.len()])?;
        let digits = task_size(length) * length;
        (
            x.par_chunks(digits),
            y.par_chunks(digits),
            products.par_chunks_mut(digits),
        )
            .into_par_iter()
            .try_for_each(|(x, y, products)| Self::batch(length, x, y, products))
    }
}

impl<S: Divides> Divider<S> {
    /// [`batch`](Self::batch), spread over the current rayon pool. It needs the feature `rayon`.
    ///
    /// # Errors
    /// As for [`batch`](Self::batch).
    pub fn par_batch(
        length: usize,
        numerators: &[S::Digit],
        divisors: &[S::Digit],
        quotients: &mut [S::Digit],
        exponents: &mut [Option<i64>],
    ) -> Result<(), BatchError> {
        check_quotient(
            length,
            [
                numerators.len(),
                divisors.len(),
                quotients.len(),
                exponents.len(),
            ],
        )?;
        let count = task_size(length);
        let tasks = (
            numerators.par_chunks(count * length),
            divisors.par_chunks(count * length),
            quotients.par_chunks_mut(count * length),
            exponents.par_chunks_mut(count),
        );
        tasks
            .into_par_iter()
            .try_for_each(|(n, d, q, e)| Self::batch(length, n, d, q, e))
    }
}
