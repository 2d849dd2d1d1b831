//! Exact products of integer polynomials, by number-theoretic transforms modulo four primes.
//!
//! A *spectrum* of s points stands for a polynomial modulo z^2s − 1. The first half of each
//! [`Point`] belongs to its remainder modulo z^s − 1, and the second to that modulo z^s + 1. So the
//! eight lanes of a vector register take the same steps, and never exchange values.
//!
//! Every product takes the same way: [`forward`] for each operand, one [`sum_of_products`], and
//! [`backward`]. The coefficients may also lie in a ring `Z[θ]`, with a spectrum for each coordinate.

#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
mod avx2;
mod kernels;
mod lanes;
mod primes;

use alloc::vec::Vec;

#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
use avx2::run;
use kernels::{Backward, Forward, GROUP, SumOfProducts};
use primes::Factor;
pub(crate) use primes::{INTEGER_BITS, Point, Residues};

/// A spectrum has a power of 2 of points, from this
pub(crate) const LEAST_SIZE: usize = GROUP;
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

/// The ring of the coefficients, as θ^degree in lower powers of θ. The default is Z.
#[derive(Clone, Debug, Default)]
pub(crate) struct Reduction(Vec<Option<Factor>>);

impl Reduction {
    /// For θ's monic `polynomial`: the constant term first, and the leading 1 left out.
    pub fn new(polynomial: &[i64]) -> Reduction {
        let negated =
            |&coefficient: &i64| (coefficient != 0).then(|| Factor::of_integer(-coefficient));
        Reduction(polynomial.iter().map(negated).collect())
    }
}

/// Makes `points` the spectrum of one `coordinate` of an `operand` of [`sum_of_products`], which
/// holds the points of all its coordinates close together.
pub(crate) fn set_coordinate(operand: &mut [Point], coordinate: usize, points: &[Point]) {
    let degree = operand.len() / points.len();
    let groups = operand.as_chunks_mut::<GROUP>().0.chunks_exact_mut(degree);
    for (group, points) in groups.zip(points.as_chunks().0) {
        group[coordinate] = *points;
    }
}

/// Makes `sum` the sum of the products of `pairs`: the spectrum of one coordinate after another.
/// Over Z an operand comes straight from [`forward`], and otherwise through [`set_coordinate`].
pub(crate) fn sum_of_products(ring: &Reduction, pairs: &[[&[Point]; 2]], sum: &mut [Point]) {
    run(SumOfProducts {
        reduction: &ring.0,
        pairs,
        sum,
    });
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
                    expected[(i + j) % (2 * size)] += i128::from(a[i]) * i128::from(b[j]);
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
            start(
                SumOfProducts {
                    reduction: &[],
                    pairs: &pairs,
                    sum,
                },
                is_portable,
            );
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
