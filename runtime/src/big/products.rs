//! Sums of products of vectors by matrices, of which only some places are wanted.
//!
//! A product with a short factor is formed limb by limb, and any other by transforms. Both give the
//! same exact sum at each place, so the result does not depend on the choice.

use alloc::vec::Vec;
use core::ops::Range;
use core::slice::from_ref;

use dashu_int::IBig;
use dashu_int::ops::BitTest;
use smallvec::SmallVec;

use super::limbs::{LIMB_BITS, Limbs, LimbsView, limbs_for, split_limb};
use super::matrix::{Matrix, PADDING, Partition, Spectra};
use super::transform::{self, INTEGER_BITS, LARGEST_SIZE, LEAST_SIZE, Point, Reduction};

/// A transform can give a sum of this many products of two limbs.
const PRODUCTS_IN_A_TRANSFORM: usize = 1 << (INTEGER_BITS as usize - 2 * (LIMB_BITS - 1));
/// About what the transforms cost for each limb that goes in or comes out, in products of two limbs.
const COST_OF_A_TRANSFORMED_LIMB: u64 = 14;
/// Only this many terms of a sum decide how it is cut up, so a later one may come and go while the
/// matrices keep their spectra.
const TERMS_THAT_SIZE_PIECES: usize = 3;
/// The terms of a sum with more limbs than this are transformed one at a time, to save memory.
const LONGEST_SHARED_SUM: usize = 1 << 12;
/// Integers with fewer bits than this are multiplied by `dashu`.
const LEAST_BITS_TO_TRANSFORM: usize = 4096;

/// One product in a sum.
#[derive(Clone, Copy)]
pub(crate) struct Term<'a> {
    vector: LimbsView<'a>,
    matrix: &'a Matrix,
}

/// Forms sums of products. It holds only memory, to be used again.
#[derive(Clone, Debug, Default)]
pub(crate) struct Accumulator {
    /// For each coordinate, the sum of the products of limbs at each place.
    sums: Vec<i128>,
    /// The spectra of one block of a sum, and of the pieces of its vectors.
    points: Vec<Point>,
}

/// The places at which products of limbs are summed.
#[derive(Clone, Copy)]
struct Window {
    lowest: isize,
    length: usize,
}

impl Accumulator {
    /// Makes `result` the sum of `terms`, which has this many `coordinates`, at these `places`.
    ///
    /// The sum must fit below the end of `places`, though a single term need not. A product of limbs
    /// that is two or more places too low is left out. At two places it is at most a quarter of a
    /// unit, and all lower ones are far less. So with n products of limbs at any one place, each
    /// coordinate is within 1 + n/2 units. It is exact if no product is below `places`.
    pub fn sum(
        &mut self,
        terms: &[Term<'_>],
        coordinates: usize,
        places: Range<isize>,
        result: &mut Limbs,
    ) {
        let window = Window {
            lowest: places.start - 1,
            length: places.len() + 1,
        };
        self.sums.clear();
        self.sums.resize(coordinates * window.length, 0);
        let mut has_long_terms = false;
        for term in terms {
            match term.is_long(coordinates, window) {
                true => has_long_terms = true,
                false => term.add_directly(window, &mut self.sums),
            }
        }
        if has_long_terms {
            let size = piece_size(terms, coordinates, window);
            let together = if window.length > LONGEST_SHARED_SUM {
                1
            } else {
                terms.len()
            };
            for terms in terms.chunks(together) {
                add_by_transforms(terms, size, window, &mut self.sums, &mut self.points);
            }
        }
        result.reshape(coordinates, places);
        for coordinate in 0..coordinates {
            let sums = &self.sums[coordinate * window.length..][..window.length];
            let (_, mut carry) = split_limb(sums[0]);
            for (limb, &sum) in result.coordinate_mut(coordinate).iter_mut().zip(&sums[1..]) {
                (*limb, carry) = split_limb(sum + carry);
            }
        }
    }
}

impl<'a> Term<'a> {
    #[inline(always)]
    pub fn new(vector: LimbsView<'a>, matrix: &'a Matrix) -> Self {
        Term { vector, matrix }
    }

    #[inline(always)]
    fn is_long(&self, coordinates: usize, window: Window) -> bool {
        let vector = self.vector;
        let transformed = vector.coordinates * vector.length + coordinates * window.length;
        let direct = vector.length.min(window.length) as u64 * self.matrix.size as u64;
        direct > COST_OF_A_TRANSFORMED_LIMB * transformed as u64
    }

    #[inline(always)]
    fn add_directly(&self, window: Window, sums: &mut [i128]) {
        for entry in &self.matrix.entries {
            let sums = &mut sums[entry.column * window.length..][..window.length];
            let padded = self.matrix.padded(entry);
            let mut shift = self.vector.lowest + entry.lowest - window.lowest;
            let (strips, rest) = self
                .vector
                .coordinate(entry.row)
                .as_chunks::<{ PADDING + 1 }>();
            for strip in strips {
                add_strip(strip, padded, shift, sums);
                shift += strip.len() as isize;
            }
            match *rest {
                [a] => add_strip(&[a], padded, shift, sums),
                [a, b] => add_strip(&[a, b], padded, shift, sums),
                [a, b, c] => add_strip(&[a, b, c], padded, shift, sums),
                _ => {}
            }
        }
    }
}

/// Adds the product of a few limbs by a `padded` entry, whose lowest place is `shift` in `sums`.
#[inline(always)]
fn add_strip<const N: usize>(strip: &[i64; N], padded: &[i64], shift: isize, sums: &mut [i128]) {
    let factors = &padded[PADDING + 1 - N..padded.len() - (PADDING + 1 - N)];
    let (Some(factors), Some(sums)) = (
        factors.get((-shift).max(0) as usize..),
        sums.get_mut(shift.max(0) as usize..),
    ) else {
        return;
    };
    for (sum, factors) in sums.iter_mut().zip(factors.windows(N)) {
        let mut products = *sum;
        for k in 0..N {
            products += i128::from(strip[k]) * i128::from(factors[N - 1 - k]);
        }
        *sum = products;
    }
}

/// The size of piece with the least estimated time, in quarters of a processor's cycle.
///
/// It depends on the shapes of the vectors alone, so a matrix meets the same size in each use.
#[inline(never)]
fn piece_size(terms: &[Term<'_>], coordinates: usize, window: Window) -> usize {
    let time = |size: usize| {
        let pieces = |term: &Term<'_>| term.vector.coordinates * term.vector.length.div_ceil(size);
        let pieces = terms
            .iter()
            .take(TERMS_THAT_SIZE_PIECES)
            .map(pieces)
            .sum::<usize>() as u64;
        let blocks = (coordinates * window.length.div_ceil(size)) as u64;
        let (transform, product) = (7 * u64::from(size.ilog2()) + 20, 6);
        size as u64 * ((pieces + blocks) * transform + pieces * blocks * product)
    };
    let largest = window
        .length
        .next_power_of_two()
        .clamp(LEAST_SIZE, LARGEST_SIZE);
    let sizes = (0..6).map(|halvings| (largest >> halvings).max(LEAST_SIZE));
    sizes.min_by_key(|&size| time(size)).unwrap_or(largest)
}

/// Spectra that are to be multiplied.
type Pairs<'a> = SmallVec<[[&'a [Point]; 2]; 32]>;

/// A term whose vector has been cut up and transformed.
struct Transformed<'a> {
    matrix: &'a Matrix,
    partition: Partition,
    /// The spectrum of each piece of each coordinate.
    pieces: &'a [Point],
}

impl<'a> Transformed<'a> {
    /// `pieces` has room for the spectra.
    fn new(
        &Term { vector, matrix }: &Term<'a>,
        size: usize,
        window: Window,
        pieces: &'a mut [Point],
    ) -> Self {
        let partition = Partition {
            size,
            pieces: vector.length.div_ceil(size),
            blocks: window.length.div_ceil(size),
            offset: window.lowest - vector.lowest,
        };
        let limbs = (0..vector.coordinates).flat_map(|row| vector.coordinate(row).chunks(size));
        for (limbs, points) in limbs.zip(pieces.chunks_exact_mut(size)) {
            transform::forward(limbs, points);
        }
        Transformed {
            matrix,
            partition,
            pieces,
        }
    }

    /// Lists the pairs of spectra whose products make up one block of one coordinate.
    fn list_pairs<'b>(
        &'b self,
        spectra: &'b Spectra,
        column: usize,
        block: usize,
        pairs: &mut Pairs<'b>,
    ) {
        let Partition { size, pieces, .. } = self.partition;
        let entries = self.matrix.entries.iter().enumerate();
        for (index, entry) in entries.filter(|(_, entry)| entry.column == column) {
            for piece in 0..pieces {
                if let Some(window) = spectra.window(index, piece, block) {
                    pairs.push([
                        &self.pieces[(entry.row * pieces + piece) * size..][..size],
                        window,
                    ]);
                }
            }
        }
    }
}

#[inline(never)]
fn add_by_transforms(
    terms: &[Term<'_>],
    size: usize,
    window: Window,
    sums: &mut [i128],
    room: &mut Vec<Point>,
) {
    let coordinates = sums.len() / window.length;
    let long_terms = || {
        terms
            .iter()
            .filter(|term| term.is_long(coordinates, window))
    };
    let points_of =
        |term: &Term<'_>| term.vector.coordinates * term.vector.length.next_multiple_of(size);
    let needed = size + long_terms().map(points_of).sum::<usize>();
    if room.len() < needed {
        room.clear();
        room.shrink_to_fit();
        room.resize(needed, Point::default());
    }
    let (points, mut rest) = room.split_at_mut(size);
    let mut transformed: SmallVec<[Transformed<'_>; 4]> = SmallVec::new();
    for term in long_terms() {
        let pieces;
        (pieces, rest) = rest.split_at_mut(points_of(term));
        transformed.push(Transformed::new(term, size, window, pieces));
    }
    for (column, sums) in sums.chunks_exact_mut(window.length).enumerate() {
        let spectra: SmallVec<[_; 4]> = transformed
            .iter()
            .map(|term| term.matrix.spectra_for(term.partition, column))
            .collect();
        let mut pairs = Pairs::new();
        for (block, sums) in sums.chunks_mut(size).enumerate() {
            pairs.clear();
            for (term, spectra) in transformed.iter().zip(&spectra) {
                term.list_pairs(spectra, column, block, &mut pairs);
            }
            for pairs in pairs.chunks(PRODUCTS_IN_A_TRANSFORM / size) {
                transform::sum_of_products(&Reduction::default(), pairs, points);
                transform::backward(points);
                for (sum, point) in sums.iter_mut().zip(&*points) {
                    *sum += point.high().integer();
                }
            }
        }
    }
}

/// a·b. It is several times quicker than the operator where both are long.
pub(crate) fn product(a: &IBig, b: &IBig) -> IBig {
    if a.bit_len().min(b.bit_len()) < LEAST_BITS_TO_TRANSFORM {
        return a * b;
    }
    let places = 0..limbs_for(a.bit_len() + b.bit_len()) as isize;
    let (vector, matrix) = (
        Limbs::of_integers(from_ref(a), 0),
        Matrix::of_vectors(&[from_ref(b)], 0),
    );
    let term = Term::new(vector.view(), &matrix);
    let mut result = Limbs::default();
    Accumulator::default().sum(&[term], 1, places, &mut result);
    result.view().integer(0)
}

#[cfg(test)]
mod tests {
    use dashu_int::UBig;
    use dashu_int::ops::Abs;
    use numsys_oracle::Rng;

    use super::*;

    /// Random, or with every limb as large as it can be.
    fn integer(rng: &mut Rng, limbs: usize) -> IBig {
        let bytes: Vec<u8> = match rng.below(3) {
            0 => [0xff, 0xff, 0xff, 0xff, 0xff, 0x7f].repeat(limbs),
            _ => (0..6 * limbs).map(|_| rng.next_u64() as u8).collect(),
        };
        IBig::from(UBig::from_le_bytes(&bytes)) * [1, -1][rng.below(2)]
    }

    #[test]
    fn a_product_is_that_of_the_operator() {
        let mut rng = Rng::new(4);
        for (first, second) in [(0, 90), (86, 86), (128, 127), (100, 3000), (17_000, 20_000)] {
            let (a, b) = (integer(&mut rng, first), integer(&mut rng, second));
            assert_eq!(product(&a, &b), &a * &b, "{first} by {second} limbs");
        }
    }

    /// Each matrix is used at two sets of places, so that the spectra it keeps do not always suit.
    #[test]
    fn a_sum_is_within_its_bound_at_any_places() {
        let (mut rng, mut accumulator) = (Rng::new(5), Accumulator::default());
        for case in 0..60 {
            let lengths = [0; 2].map(|_| 1 + rng.below([6, 40, 200][case % 3]));
            let mut pair = |length: usize| [0; 2].map(|_| integer(&mut rng, length));
            let (vector, rows) = (pair(lengths[0]), [pair(lengths[1]), pair(lengths[1])]);
            let limbs = Limbs::of_integers(&vector, -2);
            let matrix = &Matrix::of_vectors(&rows, 2);
            let end = (lengths[0] + lengths[1] + 1) as isize;
            for lowest in [rng.below(end as usize), 0] {
                let (term, mut result) = (
                    Term {
                        vector: limbs.view(),
                        matrix,
                    },
                    Limbs::default(),
                );
                accumulator.sum(&[term, term], 2, lowest as isize..end, &mut result);
                for (column, (first, second)) in rows[0].iter().zip(&rows[1]).enumerate() {
                    let exact = (&vector[0] * first + &vector[1] * second) * 2u8;
                    let error = (result.view().integer(column) << (LIMB_BITS * lowest)) - exact;
                    let units = if lowest == 0 {
                        0
                    } else {
                        1 + 2 * (lengths[0] + 1)
                    };
                    assert!(
                        error.abs() <= IBig::from(units) << (LIMB_BITS * lowest),
                        "case {case}"
                    );
                }
            }
        }
    }
}
