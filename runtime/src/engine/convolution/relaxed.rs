//! The on-line product of two power series over Z[θ]: coefficient n from the terms up to n.
//!
//! A product uₐ·v_b whose lesser index is below [`DIRECT`] is formed when it is due. The level of
//! size s forms those whose lesser index lies in [s, s·[`FAN`]), ahead of time, from transforms of
//! chunks of s terms. It transforms each chunk once, and each sum of products back once. So n terms
//! take O(n log² n) operations on machine words and O(n) memory. The method is van der Hoeven's.

use alloc::vec;
use alloc::vec::Vec;

use numsys_plan::{BLOCK_COUNT_BITS, BLOCK_VALUE_BITS};
use smallvec::SmallVec;

use super::ring::{Ring, Short, Wide};
use crate::big::transform::{self, INTEGER_BITS, LARGEST_SIZE, Point, Reduction, Residues};

const DIRECT: usize = 16;
const FAN: usize = 8;

const _: () = assert!(2 * BLOCK_VALUE_BITS + BLOCK_COUNT_BITS <= INTEGER_BITS);

/// The terms must be as small as the values of blocks, and as few as the blocks.
#[derive(Clone, Debug, Default)]
pub(super) struct Relaxed<const N: usize> {
    /// A term of each series.
    terms: Vec<[Short<N>; 2]>,
    /// What the levels have formed of the coefficients until they next run.
    ahead: Vec<Wide<N>>,
    levels: Levels,
}

impl<const N: usize> Relaxed<N> {
    /// Takes in the next term of each series, and gives the next coefficient of their product.
    #[inline(always)]
    pub fn push(&mut self, ring: Ring<'_, N>, next: [Short<N>; 2]) -> Wide<N> {
        let n = self.terms.len();
        if n == 0 {
            self.terms.reserve(2 * DIRECT);
        }
        self.terms.push(next);
        let (early, late) = self.terms.split_at(n.div_ceil(2).min(DIRECT));
        let pairs = early.iter().zip(late.iter().rev());
        let pairs = pairs.map(|([u, v], [late_u, late_v])| [[u, late_v], [v, late_u]]);
        let middle = (n < 2 * DIRECT && n.is_multiple_of(2)).then(|| late[0].each_ref());
        let mut sum = ring.sum_of_products(pairs, middle);
        if let Some(ahead) = self.ahead.get(n % DIRECT) {
            sum = core::array::from_fn(|i| sum[i].wrapping_add(ahead[i]));
        }
        if (n + 1).is_multiple_of(DIRECT) && n >= DIRECT {
            self.ahead.resize(DIRECT, [0; N]);
            let terms = Terms {
                coordinates: self.terms.as_flattened().as_flattened(),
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
    /// Term after term, and within a term series after series.
    coordinates: &'a [i64],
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
    /// For chunks 1 to `fan` − 1, and then for a ring of as many of the latest: the operand of
    /// the first series, and then that of the second.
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
        let (degree, count) = (polynomial.len(), terms.coordinates.len() / (2 * terms.room));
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
            self.spectra.push(vec![Point::default(); 2 * points.len()]);
        }
        let last_terms = &terms.coordinates[terms.coordinates.len() - self.size * stride..];
        for (series, operand) in self.spectra[slot]
            .chunks_exact_mut(points.len())
            .enumerate()
        {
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
        let operands = |number: usize| self.spectra[self.slot(number)].split_at(points.len());
        let mut pairs: SmallVec<[[&[Point]; 2]; 2 * FAN]> = SmallVec::new();
        for early in 1..=latest.div_ceil(2).min(self.fan - 1) {
            let late = latest + 1 - early;
            let ((u, v), (late_u, late_v)) = (operands(early), operands(late));
            pairs.push([u, late_v]);
            if late != early {
                pairs.push([late_u, v]);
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
        let (mut relaxed, mut terms) = (Relaxed::<N>::default(), Vec::new());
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
            let found = relaxed.push(Ring::of_polynomial(polynomial), next);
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
