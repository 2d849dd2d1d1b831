//! Integer coordinates in 1, θ, θ², …, and their products.

use alloc::vec::Vec;
use core::ops::{AddAssign, Range, SubAssign};

use dashu_int::IBig;
use dashu_int::ops::{Abs, BitTest};
use smallvec::{SmallVec, smallvec};

use super::{Accumulator, Divisor, LIMB_BITS, Limbs, Matrix, Term, limbs_for, product};

/// From this many bits in both factors, a sum of products shares its transforms.
const LEAST_BITS_TO_SHARE: usize = 2048;

/// An element of an [`Order`], or a fixed-point number whose precision its user knows.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Vector(pub SmallVec<[IBig; 2]>);

impl Vector {
    pub fn is_zero(&self) -> bool {
        self.0.iter().all(IBig::is_zero)
    }

    /// Every coordinate is at most 2^this in magnitude.
    pub fn bits(&self) -> usize {
        self.0.iter().map(BitTest::bit_len).max().unwrap_or(0)
    }

    pub fn map(&self, change: impl FnMut(&IBig) -> IBig) -> Vector {
        self.0.iter().map(change).collect()
    }

    /// Without the low `bits`, rounded down.
    pub fn truncated(&self, bits: usize) -> Vector {
        self.map(|coordinate| coordinate >> bits)
    }

    /// Times 2^`exponent`, rounded down.
    pub fn shifted(mut self, exponent: isize) -> Vector {
        for coordinate in &mut self.0 {
            match exponent {
                0 => {}
                1.. => *coordinate <<= exponent.unsigned_abs(),
                _ => *coordinate >>= exponent.unsigned_abs(),
            }
        }
        self
    }

    /// Divided by a positive integer, within less than 1.
    pub fn over(self, denominator: &IBig) -> Vector {
        if denominator.is_one() {
            return self;
        }
        let divisor = Divisor::new(denominator, self.bits());
        self.map(|coordinate| divisor.quotient(coordinate))
    }

    pub fn scaled(self, factor: &IBig) -> Vector {
        if factor.is_one() {
            return self;
        }
        self.0
            .into_iter()
            .map(|coordinate| product(&coordinate, factor))
            .collect()
    }
}

/// Σ `factors`ᵢ·`rows`ᵢ·2^−`dropped_bits`, rounded down, and within 1 + 2^−16.
pub(crate) fn combination(factors: &Vector, rows: &[Vector], dropped_bits: usize) -> Vector {
    let row_bits = rows.iter().map(Vector::bits).max().unwrap_or(0);
    let coordinates = rows[0].0.len();
    if factors.bits().min(row_bits) < LEAST_BITS_TO_SHARE {
        let terms = || factors.0.iter().zip(rows);
        let sum = |at: usize| {
            terms()
                .map(|(factor, row)| factor * &row.0[at])
                .sum::<IBig>()
        };
        return (0..coordinates).map(|at| sum(at) >> dropped_bits).collect();
    }
    let (vector, matrix) = (
        Limbs::of_integers(&factors.0, 0),
        Matrix::of_vectors(rows, 0),
    );
    let bits = factors.bits() + row_bits + rows.len().ilog2() as usize + 1;
    let term = Term::new(vector.view(), &matrix);
    sum_of_terms(&[term], coordinates, dropped_bits..bits.max(dropped_bits))
}

/// A sum of products of integers that is at most 2^`bits.end` in magnitude, without the bits below
/// `bits.start`. It is exact if that is 0, and otherwise within 1 + 2^−16.
pub(super) fn sum_of_terms(terms: &[Term<'_>], coordinates: usize, bits: Range<usize>) -> Vector {
    // A whole limb below the result takes the error of the products that are left out.
    let lowest = (bits.start / LIMB_BITS).saturating_sub(1);
    let (places, mut sum) = (
        lowest as isize..limbs_for(bits.end) as isize,
        Limbs::default(),
    );
    Accumulator::default().sum(terms, coordinates, places, &mut sum);
    let coordinate = |at| sum.view().integer(at) >> (bits.start - lowest * LIMB_BITS);
    (0..coordinates).map(coordinate).collect()
}

impl FromIterator<IBig> for Vector {
    fn from_iter<I: IntoIterator<Item = IBig>>(coordinates: I) -> Self {
        Vector(coordinates.into_iter().collect())
    }
}

impl AsRef<[IBig]> for Vector {
    fn as_ref(&self) -> &[IBig] {
        &self.0
    }
}

impl AddAssign<&Vector> for Vector {
    fn add_assign(&mut self, other: &Vector) {
        self.0.iter_mut().zip(&other.0).for_each(|(a, b)| *a += b);
    }
}

impl SubAssign<&Vector> for Vector {
    fn sub_assign(&mut self, other: &Vector) {
        self.0.iter_mut().zip(&other.0).for_each(|(a, b)| *a -= b);
    }
}

/// `mantissa`·2^`exponent`, with no common factor of 2 left in the mantissa. So a product by a
/// power of 2 or of 2i costs a shift.
#[derive(Clone, Debug)]
pub(crate) struct Factor {
    pub mantissa: Vector,
    pub exponent: isize,
}

impl Factor {
    /// The number `value`·2^−`fraction_bits`.
    pub fn new(value: Vector, fraction_bits: usize) -> Factor {
        let zeros = value
            .0
            .iter()
            .filter_map(IBig::trailing_zeros)
            .min()
            .unwrap_or(0) as isize;
        Factor {
            mantissa: value.shifted(-zeros),
            exponent: zeros - fraction_bits as isize,
        }
    }

    /// The number at `fraction_bits`, rounded down.
    pub fn fixed(&self, fraction_bits: usize) -> Vector {
        self.mantissa
            .clone()
            .shifted(self.exponent + fraction_bits as isize)
    }
}

/// The ring Z[θ].
#[derive(Clone, Debug)]
pub(crate) struct Order {
    /// θ's monic polynomial: the constant term first, and the leading 1 left out.
    pub polynomial: Vec<IBig>,
}

impl Order {
    pub fn degree(&self) -> usize {
        self.polynomial.len()
    }

    pub fn integer(&self, value: IBig) -> Vector {
        let mut vector = self.zero();
        vector.0[0] = value;
        vector
    }

    pub fn zero(&self) -> Vector {
        Vector(smallvec![IBig::ZERO; self.degree()])
    }

    pub fn mul(&self, a: &Vector, b: &Vector) -> Vector {
        match (&a.0[..], &b.0[..], &self.polynomial[..]) {
            ([a], [b], _) => Vector(smallvec![product(a, b)]),
            ([a0, a1], [b0, b1], [norm, trace]) => {
                let (low, high) = (product(a0, b0), product(a1, b1));
                // A third product replaces two once it is worth the sums.
                let cross = if a0.bit_len().min(a1.bit_len()) > 512 {
                    product(&(a0 + a1), &(b0 + b1)) - &low - &high
                } else {
                    product(a0, b1) + product(a1, b0)
                };
                let less = |value: IBig, times: &IBig| match times {
                    _ if times.is_zero() => value,
                    _ if times.is_one() => value - &high,
                    _ => value - &high * times,
                };
                Vector(smallvec![less(low, norm), less(cross, trace)])
            }
            _ if [a, b]
                .iter()
                .all(|factor| factor.bits() >= LEAST_BITS_TO_SHARE) =>
            {
                combination(a, &self.multiples(b), 0)
            }
            _ => self.convolve(a, b),
        }
    }

    fn convolve(&self, a: &Vector, b: &Vector) -> Vector {
        let degree = self.degree();
        let mut terms: SmallVec<[IBig; 8]> = smallvec![IBig::ZERO; 2 * degree - 1];
        for (i, a) in nonzero(&a.0) {
            for (j, b) in nonzero(&b.0) {
                terms[i + j] += product(a, b);
            }
        }
        for top in (degree..terms.len()).rev() {
            let excess = core::mem::take(&mut terms[top]);
            if !excess.is_zero() {
                for (i, coefficient) in nonzero(&self.polynomial) {
                    terms[top - degree + i] -= &excess * coefficient;
                }
            }
        }
        terms.into_iter().take(degree).collect()
    }

    /// `value`·θ^j for each j below the degree: the rows of the product by `value`.
    pub fn multiples(&self, value: &Vector) -> Vec<Vector> {
        let times_generator = |row: &Vector| {
            let (top, lower) = row.0.split_last()?;
            let zero = IBig::ZERO;
            let shifted = core::iter::once(&zero).chain(lower);
            Some(
                shifted
                    .zip(&self.polynomial)
                    .map(|(part, c)| part - top * c)
                    .collect(),
            )
        };
        core::iter::successors(Some(value.clone()), times_generator)
            .take(self.degree())
            .collect()
    }

    /// `factor`·`value`·2^−`dropped_bits`, rounded down.
    pub fn apply(&self, factor: &Factor, value: &Vector, dropped_bits: usize) -> Vector {
        self.mul(&factor.mantissa, value)
            .shifted(factor.exponent - dropped_bits as isize)
    }

    pub fn pow(&self, value: &Vector, exponent: usize) -> Vector {
        let mut power = self.integer(IBig::ONE);
        for bit in (0..usize::BITS - exponent.leading_zeros()).rev() {
            power = self.mul(&power, &power);
            if exponent >> bit & 1 == 1 {
                power = self.mul(value, &power);
            }
        }
        power
    }

    /// 1/`value` at `fraction_bits`, within 1 in each coordinate, for a degree of at most 2.
    pub fn reciprocal(&self, value: &Factor, fraction_bits: usize) -> Vector {
        let (conjugate, norm) = match (&value.mantissa.0[..], &self.polynomial[..]) {
            ([a, b], [constant, trace]) if !b.is_zero() => {
                let real = a - b * trace;
                let norm = product(a, &real) + product(b, b) * constant;
                (Vector(smallvec![real, -b]), norm)
            }
            (real, _) => (self.integer(real[0].signum()), real[0].clone().abs()),
        };
        let exponent = fraction_bits as isize - value.exponent;
        let norm = norm << (-exponent).max(0) as usize;
        conjugate.shifted(exponent.max(0)).over(&norm)
    }
}

fn nonzero(coordinates: &[IBig]) -> impl Iterator<Item = (usize, &IBig)> {
    coordinates
        .iter()
        .enumerate()
        .filter(|(_, coordinate)| !coordinate.is_zero())
}
