//! The on-line product of two power series over Z[θ]: coefficient n from the terms up to n.
//!
//! A product uₐ·v_b whose lesser index is below [`DIRECT`] is formed when it is due. The level of
//! size s forms those whose lesser index lies in [s, s·[`FAN`]), ahead of time, from transforms of
//! chunks of s terms. It transforms each chunk once, and each sum of products back once. So n terms
//! take O(n log² n) operations on machine words and O(n) memory. The method is van der Hoeven's.

use alloc::collections::VecDeque;
use alloc::vec::Vec;
use core::ops::{Add, Mul, Sub};

use numsys_plan::Pair;

use super::ntt::{PRIMES, Transform};

const DIRECT: usize = 32;
const FAN: usize = 8;

/// θ² + trace·θ + norm = 0.
#[derive(Clone, Copy, Debug)]
pub(super) struct Relation {
    pub trace: i64,
    pub norm: i64,
}

/// A term of each series, with `N` coordinates each.
type Terms<const N: usize, T> = [[T; N]; 2];

/// Coordinates are below 2^44 in magnitude, and those of any sum of products below 2^120.
#[derive(Clone, Debug, Default)]
struct Relaxed<const N: usize> {
    terms: Vec<Terms<N, i64>>,
    /// What the levels have formed of the coefficients to come.
    ahead: VecDeque<[i128; N]>,
    levels: Vec<Level<N>>,
}

#[derive(Clone, Debug, Default)]
struct Level<const N: usize> {
    /// For each prime, the transforms of chunks 1 to `FAN` − 1, then a ring of as many of the latest.
    spectra: [Vec<Vec<Terms<N, u64>>>; 2],
}

/// A sum of products, by Karatsuba's three: of first coordinates, of sums, and of second ones.
#[derive(Default)]
struct Sum<W>([W; 3]);

impl<W: Copy + Add<Output = W> + Sub<Output = W> + Mul<Output = W>> Sum<W> {
    #[inline(always)]
    fn add<const N: usize, T: Copy + Add<Output = T> + Into<W>>(&mut self, a: [T; N], b: [T; N]) {
        let mut add = |at: usize, a: T, b: T| self.0[at] = self.0[at] + a.into() * b.into();
        add(0, a[0], b[0]);
        if N == 2 {
            add(1, a[0] + a[N - 1], b[0] + b[N - 1]);
            add(2, a[N - 1], b[N - 1]);
        }
    }

    /// The coefficient of θ^`power`.
    #[inline(always)]
    fn coefficient(&self, power: usize) -> W {
        if power == 1 {
            self.0[1] - self.0[0] - self.0[2]
        } else {
            self.0[power]
        }
    }
}

/// The product over Z or over a quadratic ring. It has no parameter, so it is compiled only once.
#[derive(Clone, Debug, Default)]
pub(super) struct Product(Relaxed<1>, Relaxed<2>);

impl Product {
    /// Takes in the next term of each series, and gives the next coefficient of their product.
    pub fn push_integers(&mut self, u: i64, v: i64) -> i128 {
        self.0.push(Relation { trace: 0, norm: 0 }, [[u], [v]])[0]
    }

    /// The same in Z[θ].
    pub fn push(&mut self, relation: Relation, u: Pair, v: Pair) -> [i128; 2] {
        self.1.push(relation, [[u.0, u.1], [v.0, v.1]])
    }
}

impl<const N: usize> Relaxed<N> {
    fn push(&mut self, relation: Relation, next: Terms<N, i64>) -> [i128; N] {
        let n = self.terms.len();
        if n == 0 {
            self.terms.reserve(DIRECT);
        }
        self.terms.push(next);
        let (early, late) = self.terms.split_at(n.div_ceil(2).min(DIRECT));
        let mut sum = Sum::<i128>::default();
        for (early, late) in early.iter().zip(late.iter().rev()) {
            sum.add(early[0], late[1]);
            sum.add(early[1], late[0]);
        }
        if n < 2 * DIRECT && n.is_multiple_of(2) {
            sum.add(late[0][0], late[0][1]);
        }
        let square = [relation.norm, relation.trace].map(|c| sum.coefficient(2) * i128::from(c));
        let ahead = self.ahead.pop_front().unwrap_or([0; N]);
        if (n + 1).is_multiple_of(DIRECT) && n >= DIRECT {
            self.run_levels(relation);
        }
        core::array::from_fn(|i| sum.coefficient(i) - square[i] + ahead[i])
    }

    #[inline(never)]
    fn run_levels(&mut self, relation: Relation) {
        let count = self.terms.len();
        let sizes = core::iter::successors(Some(DIRECT), |size| size.checked_mul(FAN));
        for (rank, size) in sizes
            .take_while(|&size| count.is_multiple_of(size) && count > size)
            .enumerate()
        {
            if rank == self.levels.len() {
                self.levels.push(Level::default());
            }
            let (transform, chunk) = (Transform::of_size(2 * size), &self.terms[count - size..]);
            let [first, second] = [0, 1].map(|which| {
                self.levels[rank].multiply(transform, which, relation, count / size - 1, chunk)
            });
            self.ahead.resize(self.ahead.len().max(2 * size), [0; N]);
            for (sums, (first, second)) in self.ahead.iter_mut().zip(first.iter().zip(&second)) {
                (0..N).for_each(|i| sums[i] += transform.integer([first[i], second[i]]));
            }
        }
    }
}

impl<const N: usize> Level<N> {
    /// Takes in `chunk`, whose number is `latest`. Gives the sum of this level's products of chunks
    /// whose numbers add up to `latest` + 1, modulo one prime.
    fn multiply(
        &mut self,
        transform: &Transform,
        which: usize,
        relation: Relation,
        latest: usize,
        chunk: &[Terms<N, i64>],
    ) -> Vec<[u64; N]> {
        let (prime, spectra) = (PRIMES[which], &mut self.spectra[which]);
        let slot = |number: usize| {
            if number < FAN {
                number - 1
            } else {
                FAN - 1 + (number - FAN) % (FAN - 1)
            }
        };
        if slot(latest) == spectra.len() {
            spectra.push(alloc::vec![[[0; N]; 2]; 2 * chunk.len()]);
        }
        let residues = spectra[slot(latest)].as_flattened_mut().as_flattened_mut();
        for (residue, &value) in residues.iter_mut().zip(chunk.as_flattened().as_flattened()) {
            *residue = prime.residue(value);
        }
        transform.forward(which, &mut spectra[slot(latest)]);

        let spectrum = |number| &spectra[slot(number)][..2 * chunk.len()];
        let pairs: Vec<_> = (1..=(latest / 2).min(FAN - 1))
            .map(|early| (spectrum(early), spectrum(latest + 1 - early)))
            .collect();
        let middle =
            (latest % 2 == 1 && latest.div_ceil(2) < FAN).then(|| spectrum(latest.div_ceil(2)));
        let square = [-relation.norm, -relation.trace].map(|c| u128::from(prime.montgomery(c)));
        let point = |at: usize| {
            let mut sum = Sum::<u128>::default();
            for (early, late) in &pairs {
                sum.add(early[at][0], late[at][1]);
                sum.add(early[at][1], late[at][0]);
            }
            if let Some(middle) = middle {
                sum.add(middle[at][0], middle[at][1]);
            }
            let high = u128::from(prime.reduce(sum.coefficient(2)));
            core::array::from_fn(|i| prime.reduce(sum.coefficient(i) + high * square[i]))
        };
        let mut product: Vec<[u64; N]> = (0..2 * chunk.len()).map(point).collect();
        transform.backward(which, &mut product);
        product
    }
}

#[cfg(test)]
mod tests {
    use alloc::vec::Vec;

    use numsys_oracle::Rng;

    use super::{DIRECT, FAN, Relation, Relaxed};

    /// Through the first products of a third level, with terms at the ends of their range too.
    #[test]
    fn it_is_the_schoolbook_product() {
        const LARGEST: i64 = (1 << 44) - 1;
        let (mut rng, relation) = (Rng::new(1), Relation { trace: 1, norm: -3 });
        let (mut plain, mut quadratic) = (Relaxed::<1>::default(), Relaxed::<2>::default());
        let mut terms = Vec::new();
        for n in 0..3 * DIRECT * FAN * FAN + 100 {
            let mut draw = || [LARGEST, -LARGEST, rng.next_u64() as i64 >> 20][rng.below(3)];
            let [u, v] = [[draw(), draw()], [draw(), draw()]];
            terms.push([u, v].map(|term| term.map(i128::from)));
            let (mut low, mut cross, mut high) = (0, 0, 0);
            for ([[a, b], _], [_, [c, d]]) in terms.iter().zip(terms.iter().rev()) {
                (low, cross, high) = (low + a * c, cross + a * d + b * c, high + b * d);
            }
            assert_eq!(plain.push(relation, [[u[0]], [v[0]]]), [low], "term {n}");
            assert_eq!(
                quadratic.push(relation, [u, v]),
                [low + 3 * high, cross - high],
                "term {n}"
            );
        }
    }
}
