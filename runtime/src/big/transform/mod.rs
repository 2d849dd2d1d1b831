//! Exact products of integer polynomials, by number-theoretic transforms modulo four primes.
//!
//! A *spectrum* of s points stands for a polynomial modulo z^2s − 1. The first half of each
//! [`Point`] belongs to its remainder modulo z^s − 1, and the second to that modulo z^s + 1. So the
//! eight lanes of a vector register take the same steps, and never exchange values.
//!
//! Every product takes the same way: [`forward`] for each operand, one [`sum_of_products`], any
//! number of [`add_multiple`], and [`backward`].

#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
mod avx2;
mod kernels;
mod lanes;
mod primes;

#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
use avx2::run;
use kernels::{AddMultiple, Backward, Forward, SumOfProducts};
pub(crate) use primes::{Factor as Multiple, INTEGER_BITS, Point, Residues};

/// A spectrum has a power of 2 of points, from this
pub(crate) const LEAST_SIZE: usize = kernels::GROUP;
/// up to this.
pub(crate) const LARGEST_SIZE: usize = 1 << (primes::ORDER_BITS - 1);

#[cfg(not(all(target_arch = "x86_64", target_feature = "sse2")))]
fn run(job: impl lanes::Job) {
    job.run::<lanes::Portable>();
}

/// Makes `points` the spectrum of at most twice as many `coefficients`, each below 2^59.
pub(crate) fn forward(coefficients: &[i64], points: &mut [Point]) {
    run(Forward {
        coefficients,
        points,
    });
}

/// Makes `sum` the spectrum of the sum of the products of `pairs`, which come from [`forward`].
pub(crate) fn sum_of_products(pairs: &[[&[Point]; 2]], sum: &mut [Point]) {
    run(SumOfProducts { pairs, sum });
}

/// Adds a multiple of one sum of products to another.
pub(crate) fn add_multiple(factor: &Multiple, term: &[Point], sum: &mut [Point]) {
    run(AddMultiple { factor, term, sum });
}

/// From a sum of products to its coefficients: see [`Point::low`] and [`Point::high`].
pub(crate) fn backward(points: &mut [Point]) {
    run(Backward { points });
}

#[cfg(test)]
mod tests {
    use alloc::vec;
    use alloc::vec::Vec;

    use numsys_oracle::Rng;

    use super::lanes::{Job, Portable};
    use super::*;

    fn start(job: impl Job, is_portable: bool) {
        match is_portable {
            true => job.run::<Portable>(),
            false => run(job),
        }
    }

    /// 20 pairs reach past two reductions, and the first case reaches the largest integer.
    #[test]
    fn both_kinds_of_lanes_give_the_cyclic_product() {
        let mut rng = Rng::new(3);
        let cases = [(LEAST_SIZE, 2), (8, 20), (16, 1), (128, 3)];
        for ((size, count), is_portable) in
            cases.into_iter().flat_map(|it| [(it, false), (it, true)])
        {
            let mut draw = |length: usize| -> Vec<i64> {
                match size {
                    LEAST_SIZE => vec![-1 << 57; 2 * size],
                    _ => (0..length).map(|_| rng.next_u64() as i64 >> 10).collect(),
                }
            };
            let operands: Vec<_> = (0..count)
                .map(|_| [draw(size - 1), draw(2 * size - 1)])
                .collect();
            let mut expected = vec![0; 2 * size];
            for [a, b] in &operands {
                for (i, j) in (0..a.len()).flat_map(|i| (0..b.len()).map(move |j| (i, j))) {
                    expected[(i + j) % (2 * size)] -= i128::from(a[i]) * i128::from(b[j]);
                }
            }

            let spectrum = |coefficients: &Vec<i64>| {
                let mut spectrum = vec![Point::default(); size];
                start(
                    Forward {
                        coefficients,
                        points: &mut spectrum,
                    },
                    is_portable,
                );
                spectrum
            };
            let spectra: Vec<_> = operands
                .iter()
                .map(|pair| pair.each_ref().map(spectrum))
                .collect();
            let pairs: Vec<_> = spectra.iter().map(|[a, b]| [&a[..], &b[..]]).collect();
            let sum = &mut vec![Point::default(); size];
            start(SumOfProducts { pairs: &pairs, sum }, is_portable);
            let (factor, term) = (&Multiple::of_integer(-2), &sum.clone());
            start(AddMultiple { factor, term, sum }, is_portable);
            start(Backward { points: sum }, is_portable);
            let found = sum
                .iter()
                .map(Point::low)
                .chain(sum.iter().map(Point::high));
            assert_eq!(
                found.map(Residues::integer).collect::<Vec<_>>(),
                expected,
                "{size} points"
            );
        }
    }
}
