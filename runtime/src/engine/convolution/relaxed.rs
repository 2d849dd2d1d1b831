//! The on-line sum of products of power series over Z[θ]: coefficient n from the terms up to n.
//!
//! A product uₐ·v_b whose lesser index is below [`DIRECT`] is formed when it is due. The level of
//! size s forms those whose lesser index lies in [s, s·[`FAN`]), ahead of time, from transforms of
//! chunks of s terms. It transforms each chunk once, and each sum of products back once. So n terms
//! take O(n log² n) operations on machine words and O(n) memory. The method is van der Hoeven's.

use alloc::vec;
use alloc::vec::Vec;

use numsys_plan::{BLOCK_COUNT_BITS, BLOCK_VALUE_BITS};
use smallvec::{SmallVec, smallvec};

use super::ring::{Ring, Short, Wide};
use crate::big::transform::{self, INTEGER_BITS, LARGEST_SIZE, Point, Reduction, Residues};

const DIRECT: usize = 16;
const FAN: usize = 8;

const _: () = assert!(2 * BLOCK_VALUE_BITS + BLOCK_COUNT_BITS <= INTEGER_BITS);

/// The terms must be as small as the values of blocks, and as few as the blocks.
#[derive(Clone, Debug)]
pub(super) struct Relaxed<const N: usize> {
    /// For each product, the terms of its two series.
    products: SmallVec<[Vec<[Short<N>; 2]>; 1]>,
    /// What the levels have formed of the coefficients until they next run.
    ahead: Vec<Wide<N>>,
    levels: Levels,
}

impl<const N: usize> Relaxed<N> {
    #[inline(always)]
    pub fn new(products: usize) -> Self {
        Relaxed {
            products: smallvec![Vec::new(); products],
            ahead: Vec::new(),
            levels: Levels::default(),
        }
    }

    /// Takes in the next term of both series of one product.
    #[inline(always)]
    pub fn take_in(&mut self, product: usize, next: [Short<N>; 2]) {
        let terms = &mut self.products[product];
        if terms.is_empty() {
            terms.reserve(2 * DIRECT);
        }
        terms.push(next);
    }

    /// The next coefficient of the sum, once every product has taken in its next terms.
    #[inline(always)]
    pub fn next(&mut self, ring: Ring<'_, N>) -> Wide<N> {
        let products = &self.products[..];
        let n = products[0].len() - 1;
        let mut sum = self.ahead.get(n % DIRECT).copied().unwrap_or([0; N]);
        for terms in products {
            let (early, late) = terms.split_at(n.div_ceil(2).min(DIRECT));
            let pairs = early.iter().zip(late.iter().rev());
            let pairs = pairs.map(|([u, v], [late_u, late_v])| [[u, late_v], [v, late_u]]);
            let middle = (n < 2 * DIRECT && n.is_multiple_of(2)).then(|| late[0].each_ref());
            let direct = ring.sum_of_products(pairs, middle);
            sum = core::array::from_fn(|i| sum[i].wrapping_add(direct[i]));
        }
        if (n + 1).is_multiple_of(DIRECT) && n >= DIRECT {
            self.ahead.resize(DIRECT, [0; N]);
            let flattened: SmallVec<[&[i64]; 1]> = (products.iter())
                .map(|terms| terms.as_flattened().as_flattened())
                .collect();
            let terms = Terms {
                products: &flattened,
                room: N,
            };
            self.levels
                .run(ring.polynomial(), terms, self.ahead.as_flattened_mut());
        }
        sum
    }
}

/// All terms so far, in a form that serves any degree, so that the levels are compiled only once.
#[derive(Clone, Copy)]
struct Terms<'a> {
    /// For each product: term after term, and within a term series after series.
    products: &'a [&'a [i64]],
    /// The coordinates of one series in one term.
    room: usize,
}

#[derive(Clone, Debug, Default)]
struct Levels {
    levels: Vec<Level>,
    ring: Reduction,
    /// One coordinate of a chunk.
    chunk: Vec<i64>,
    /// Room for the spectra of the coordinates of one chunk.
    points: Vec<Point>,
}

#[derive(Clone, Debug)]
struct Level {
    size: usize,
    /// [`FAN`], but unbounded where no larger transform exists.
    fan: usize,
    /// For chunks 1 to `fan` − 1, and then for a ring of as many of the latest: for each
    /// product in turn, the operand of the first series, and then that of the second.
    spectra: Vec<Vec<Point>>,
    /// For each coordinate, what this level gives to the current chunk of coefficients.
    due: Vec<Residues>,
    /// The same for the next chunk, so far.
    overlap: Vec<Residues>,
}

impl Levels {
    /// Runs the levels whose chunks have just ended. Writes to `ahead` what all levels give to the
    /// next [`DIRECT`] coefficients.
    #[inline(never)]
    fn run(&mut self, polynomial: &[i64], terms: Terms<'_>, ahead: &mut [i128]) {
        let (degree, count) = (polynomial.len(), terms.products[0].len() / (2 * terms.room));
        if self.levels.is_empty() {
            self.ring = Reduction::new(polynomial);
        }
        let sizes = core::iter::successors(Some(DIRECT), |size| {
            Some(size * FAN).filter(|&size| size <= LARGEST_SIZE)
        });
        for (rank, size) in sizes
            .take_while(|&size| count & (size - 1) == 0 && count > size)
            .enumerate()
        {
            if rank == self.levels.len() {
                self.levels.push(Level::new(size, degree));
            }
            let (level, latest) = (&mut self.levels[rank], (count >> size.ilog2()) - 1);
            if self.points.len() < degree * size {
                self.points = vec![Point::default(); degree * size];
            }
            let points = &mut self.points[..degree * size];
            level.take_in(latest, terms, &mut self.chunk, points);
            level.multiply(latest, &self.ring, points);
        }

        for coordinate in 0..degree {
            let mut sums = [Residues::default(); DIRECT];
            for level in &self.levels {
                let due =
                    &level.due[coordinate * level.size + (count & (level.size - 1))..][..DIRECT];
                sums.iter_mut()
                    .zip(due)
                    .for_each(|(sum, &due)| *sum = *sum + due);
            }
            for (ahead, sum) in ahead.chunks_exact_mut(terms.room).zip(sums) {
                ahead[coordinate] = sum.integer();
            }
        }
    }
}

impl Level {
    fn new(size: usize, degree: usize) -> Level {
        Level {
            size,
            fan: if size * FAN <= LARGEST_SIZE {
                FAN
            } else {
                usize::MAX
            },
            spectra: Vec::new(),
            due: vec![Residues::default(); degree * size],
            overlap: vec![Residues::default(); degree * size],
        }
    }

    /// Where the spectra of the chunk with this number are.
    #[inline(always)]
    fn slot(&self, number: usize) -> usize {
        match number < self.fan {
            true => number - 1,
            false => FAN - 1 + (number - FAN) % (FAN - 1),
        }
    }

    /// Transforms the chunk that has just ended, whose number is `latest`.
    fn take_in(
        &mut self,
        latest: usize,
        terms: Terms<'_>,
        chunk: &mut Vec<i64>,
        points: &mut [Point],
    ) {
        let (slot, stride, degree) = (self.slot(latest), 2 * terms.room, points.len() / self.size);
        if slot == self.spectra.len() {
            let length = 2 * terms.products.len() * points.len();
            self.spectra.push(vec![Point::default(); length]);
        }
        let operands = self.spectra[slot].chunks_exact_mut(points.len());
        for (index, operand) in operands.enumerate() {
            let (all_terms, series) = (terms.products[index / 2], index % 2);
            let last_terms = &all_terms[all_terms.len() - self.size * stride..];
            for coordinate in 0..degree {
                let offset = series * terms.room + coordinate;
                chunk.clear();
                chunk.extend(last_terms.chunks_exact(stride).map(|term| term[offset]));
                if degree == 1 {
                    transform::forward(chunk, operand);
                } else {
                    transform::forward(chunk, &mut points[..self.size]);
                    transform::set_coordinate(operand, coordinate, &points[..self.size]);
                }
            }
        }
    }

    /// Forms this level's products of chunks whose numbers add up to `latest` + 1. They are its part
    /// of the next two chunks of coefficients.
    fn multiply(&mut self, latest: usize, ring: &Reduction, points: &mut [Point]) {
        let length = points.len();
        let operands = |number: usize| {
            let products = self.spectra[self.slot(number)].chunks_exact(2 * length);
            products.map(|both| both.split_at(length))
        };
        let mut pairs: SmallVec<[[&[Point]; 2]; 2 * FAN]> = SmallVec::new();
        for early in 1..=latest.div_ceil(2).min(self.fan - 1) {
            let late = latest + 1 - early;
            for ((u, v), (late_u, late_v)) in operands(early).zip(operands(late)) {
                pairs.push([u, late_v]);
                if late != early {
                    pairs.push([late_u, v]);
                }
            }
        }
        transform::sum_of_products(ring, &pairs, points);
        drop(pairs);
        points
            .chunks_exact_mut(self.size)
            .for_each(transform::backward);
        for ((due, overlap), point) in self.due.iter_mut().zip(&mut self.overlap).zip(points) {
            (*due, *overlap) = (*overlap + point.low(), point.high());
        }
    }
}

#[cfg(test)]
mod tests {
    use numsys_oracle::Rng;

    use super::*;

    /// With terms at the ends of their range too. Every coefficient comes from the definition.
    fn compare<const N: usize>(polynomial: &[i64], count: usize) {
        const LARGEST: i64 = (1 << (BLOCK_VALUE_BITS - 1)) - 1;
        let (degree, mut rng) = (polynomial.len(), Rng::new(1));
        let (mut relaxed, mut terms) = (Relaxed::<N>::new(1), Vec::new());
        for n in 0..count {
            let mut draw = |i: usize| match i < degree {
                true => [LARGEST, -LARGEST, rng.next_u64() as i64 >> 21][rng.below(3)],
                false => 0,
            };
            let next: [[i64; N]; 2] = [(); 2].map(|()| core::array::from_fn(&mut draw));
            terms.push(next);
            let mut expected = vec![0; 2 * degree - 1];
            for ([u, _], [_, v]) in terms.iter().zip(terms.iter().rev()) {
                for i in 0..degree {
                    (0..degree)
                        .for_each(|j| expected[i + j] += i128::from(u[i]) * i128::from(v[j]));
                }
            }
            while expected.len() > degree {
                let (top, start) = (expected.pop().unwrap(), expected.len() - degree);
                (0..degree).for_each(|i| expected[start + i] -= top * i128::from(polynomial[i]));
            }
            relaxed.take_in(0, next);
            let found = relaxed.next(Ring::of_polynomial(polynomial));
            assert_eq!(found[..degree], expected, "term {n} in degree {degree}");
        }
    }

    /// The lowest degrees reach the first products of a third level.
    #[test]
    fn it_is_the_schoolbook_product() {
        compare::<1>(&[0], 3 * DIRECT * FAN * FAN + 100);
        compare::<2>(&[-3, 1], 3 * DIRECT * FAN * FAN + 100);
        compare::<3>(&[-1, -1, 0], 3 * DIRECT * FAN);
        compare::<4>(&[2, -4, 6, -4], 3 * DIRECT * FAN);
        compare::<16>(&[1, 0, -1, -1, -1, 0], 3 * DIRECT * FAN);
    }
}
