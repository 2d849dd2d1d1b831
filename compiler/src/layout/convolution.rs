//! The constants of the convolution, where it applies. `docs/engine.md` argues its bounds.

use numsys_algebra::{Element, Field, IBig, RBig, UBig};
use numsys_plan::{
    BLOCK_COUNT_BITS, BLOCK_VALUE_BITS, Convolution, MAX_CONVOLUTION_DEGREE, MAX_LOOKAHEAD, Pair,
};

use super::Layout;
use super::numbers::{common_denominator, coordinates};
use super::register_level::REGISTER_BITS;
use super::terms::{Coefficient, Terms};
use crate::outward::{Ball, Interval, power_of_two};

/// The size of any constant stays below this, so that its matrix fits machine words.
const LARGEST_CONSTANT: i128 = 1 << 62;
/// Each coordinate of E stays below 2^this, as those of the cₛ do. A scale errs by one of its units,
/// so each of the at most 8·16 products by a scale errs by 2^−10 units of a register, or by twice
/// that where a divisor's leading digits add to cₛ. Together that is a quarter of a unit.
const SETTLED_BITS: i32 = 118;
/// The fraction bits that a scale has beyond those of a register: two limbs.
const SCALE_GUARD_BITS: usize = 128;
/// Terms that shrink by a factor |B| ≥ 2 add up to at most this many times the first. With a smaller
/// B, no lookahead is enough.
const GEOMETRIC_SUM: f64 = 2.0;
/// A coefficient cₛ holds a product for each block, and one by the divisor's leading digits, whose
/// conjugates can be as large as those of all blocks together. That doubles its bound. A root's first
/// digits are far fewer, so this covers their products too. Its radicand's leading digits double the
/// bound on p's part of E in the same way.
const WITH_LEADING_DIGITS: f64 = 2.0;

/// The products' coefficients together multiply coordinates by at most 2^this. So one of them times a
/// block's value is short enough to transform, and that times a divisor's leading digits is below 2^118.
const COEFFICIENT_BITS: u32 = 20;

/// Coordinates in 1, θ, θ², ….
type Integer = Vec<i64>;

/// `Z[θ]` on machine words.
struct Order {
    /// As in [`Convolution`].
    polynomial: Vec<i64>,
}

impl Order {
    fn integer(&self, element: &Element) -> Option<Integer> {
        if !element.denominator().is_one() {
            return None;
        }
        let coordinate = |k: usize| {
            element
                .numerators()
                .get(k)
                .map_or(Some(0), |n| n.try_into().ok())
        };
        (0..self.polynomial.len()).map(coordinate).collect()
    }

    /// `factor`·θ^j for each j, unless they outgrow machine words.
    fn rows(&self, factor: &[i64]) -> Option<Vec<Integer>> {
        let mut rows = vec![factor.to_vec()];
        while rows.len() < factor.len() {
            let (top, lower) = rows.last()?.split_last()?;
            let shifted = [&0].into_iter().chain(lower).zip(&self.polynomial);
            let row =
                shifted.map(|(part, coefficient)| part.checked_sub(top.checked_mul(*coefficient)?));
            rows.push(row.collect::<Option<_>>()?);
        }
        Some(rows)
    }

    /// The most by which a product by `factor` can multiply the largest coordinate.
    fn size(&self, factor: &[i64]) -> Option<i128> {
        let rows = self.rows(factor)?;
        let column = |i: usize| rows.iter().map(|row| i128::from(row[i]).abs()).sum();
        (0..factor.len())
            .map(column)
            .max()
            .filter(|&size| size < LARGEST_CONSTANT)
    }

    /// `None` if the matrix of `a` or of the product does not fit machine words.
    fn times(&self, a: &[i64], b: &[i64]) -> Option<Integer> {
        let rows = self.rows(a)?;
        let coordinate = |i: usize| {
            let mut terms = rows
                .iter()
                .zip(b)
                .map(|(row, &part)| i128::from(row[i]) * i128::from(part));
            terms.try_fold(0, i128::checked_add)?.try_into().ok()
        };
        let product: Integer = (0..a.len()).map(coordinate).collect::<Option<_>>()?;
        self.size(&product).map(|_| product)
    }

    /// For each place of the longest block that fits, the last first, the value of each digit. And β
    /// to the power of that length. A block's value multiplies coordinates by less than 2^`bits`.
    fn places(
        &self,
        base: &[i64],
        digits: &[Integer],
        longest: usize,
        bits: u32,
    ) -> (Vec<Vec<Integer>>, Integer) {
        let mut power = vec![0; base.len()];
        power[0] = 1;
        let (mut places, mut size) = (Vec::new(), 0);
        while places.len() < longest
            && let Some(next) = self.times(base, &power)
            && let Some(place) = digits
                .iter()
                .map(|a| self.times(a, &power))
                .collect::<Option<Vec<_>>>()
        {
            size += place
                .iter()
                .filter_map(|value| self.size(value))
                .max()
                .unwrap_or(0);
            if size >> bits != 0 {
                break;
            }
            places.push(place);
            power = next;
        }
        (places, power)
    }
}

/// `value` modulo 2^192, in limbs from −2^63 to 2^63.
fn limbs(mut value: IBig) -> [i64; 3] {
    [(); 3].map(|()| {
        let limb = u64::try_from(&value & IBig::from(u64::MAX)).unwrap_or(0) as i64;
        value = (&value - limb) >> i64::BITS as usize;
        limb
    })
}

/// The elements dᵢ for which coordinate i of any z is the sum of the conjugates of dᵢ·z. They are the
/// coefficients of f(x)/(x − θ) over f′(θ), for θ's polynomial f.
fn dual_basis(field: &Field) -> Option<Vec<Element>> {
    let polynomial = field.polynomial();
    let slope = polynomial.iter().enumerate().skip(1).map(|(k, c)| c * k);
    let inverse = field.inv(&field.element(slope, UBig::ONE))?;
    let dual = |i: usize| {
        field.mul(
            &field.element(polynomial[i + 1..].iter().cloned(), UBig::ONE),
            &inverse,
        )
    };
    Some((0..field.degree()).map(dual).collect())
}

/// The embeddings of `field` but its own and the complex conjugate one.
///
/// Rounded values tell which is that one. If they err, it stays in the list, where its |β| > 1 makes
/// every bound infinite.
fn other_embeddings(field: &Field) -> Vec<Field> {
    if field.degree() == 1 + usize::from(!field.is_real()) {
        return Vec::new();
    }
    let mut others = field.embeddings().split_off(1);
    if !field.is_real() {
        let root = |embedding: &Field| Ball::of(embedding, &field.generator());
        let mirror = root(field).conjugate();
        let distances: Vec<f64> = others
            .iter()
            .map(|other| (root(other) - mirror).length())
            .collect();
        let nearest = (0..others.len()).min_by(|&a, &b| distances[a].total_cmp(&distances[b]));
        others.remove(nearest.unwrap_or(0));
    }
    others
}

/// Bounds on the moduli of two elements, in one embedding.
#[derive(Clone, Copy)]
struct Conjugates {
    /// E.
    settled: Interval,
    /// A divisor's leading digits, read as an integer.
    leading: Interval,
}

/// The sizes that one convolution is proved for.
struct Shape<'a> {
    fraction_bits: u32,
    block: usize,
    terms: &'a Terms,
    /// The digits' common denominator.
    denominator: Interval,
    /// That of the coefficients.
    coefficient_denominator: Interval,
}

impl Layout<'_> {
    /// The convolution with the longest block that it allows, up to `longest`.
    pub(super) fn convolution(
        &self,
        fraction_bits: u32,
        longest: usize,
        terms: &Terms,
    ) -> Option<(Convolution, usize)> {
        let field = &self.system.field;
        if field.degree() > MAX_CONVOLUTION_DEGREE {
            return None;
        }
        let polynomial = field.polynomial()[..field.degree()]
            .iter()
            .map(|c| c.try_into().ok().filter(|&c| c != i64::MIN));
        let order = Order {
            polynomial: polynomial.collect::<Option<_>>()?,
        };
        let base = order.integer(self.system.algebraic_base()?)?;
        let values = || self.system.digits.iter().map(|digit| &digit.value);
        let denominator = RBig::from(common_denominator(values()));
        let digits: Vec<Integer> = values()
            .map(|a| order.integer(&a.scale(&denominator)))
            .collect::<Option<_>>()?;
        let one = order.integer(&field.rational(&denominator))?;
        let all_terms = || terms.products.iter().chain(&terms.linear);
        let exact: Vec<&Element> = all_terms().map(|c| c.own.as_ref()).collect::<Option<_>>()?;
        let common = RBig::from(common_denominator(exact.iter().copied()));
        let cleared = |c: &&Element| order.integer(&c.scale(&common));
        let mut coefficients: Vec<Integer> = exact.iter().map(cleared).collect::<Option<_>>()?;
        let (products, linear) = coefficients.split_at_mut(terms.products.len());
        for coefficient in linear {
            *coefficient = order.times(coefficient, &one)?;
        }
        let weight: i128 = products.iter().map(|c| order.size(c)).sum::<Option<_>>()?;
        let weight_bits = weight.cast_unsigned().next_power_of_two().ilog2();
        if weight_bits > COEFFICIENT_BITS {
            return None;
        }
        let common_one = order.integer(&field.rational(&common))?;
        let lag_power = (0..terms.lag).try_fold(order.times(&common_one, &one)?, |power, _| {
            order.times(&base, &power)
        })?;

        // The weight multiplies a product of two values.
        let value_bits = BLOCK_VALUE_BITS - weight_bits.div_ceil(2);
        let (places, block_power) = order.places(&base, &digits, longest, value_bits);
        let above = |integer: i64| Interval::exact((integer as f64).next_up());
        let shape = Shape {
            fraction_bits,
            block: places.len(),
            terms,
            denominator: above(one[0]),
            coefficient_denominator: above(common_one[0]),
        };
        let lookahead = self.lookahead(&shape)?;
        if !self.keeps_small_coordinates(&shape)? {
            return None;
        }
        let pairs = |value: Integer| {
            (0..value.len())
                .step_by(2)
                .map(move |k| Pair(value[k], *value.get(k + 1).unwrap_or(&0)))
        };
        let convolution = Convolution {
            is_complex: self.geometry.complex,
            digit_denominator: one[0],
            coefficient_denominator: common_one[0],
            coefficients: coefficients.concat().into(),
            base: base.into(),
            block_power: block_power.into(),
            lag_power: lag_power.into(),
            values: places.into_iter().rev().flatten().flat_map(pairs).collect(),
            scales: self
                .scales(&shape, lookahead, &(denominator.sqr() * common))?
                .into(),
            polynomial: order.polynomial.into(),
        };
        Some((convolution, shape.block))
    }

    /// A bound on |c_(k+1)/B + c_(k+2)/B² + …| over |B|. A block's value is at most D_max·|B|, and
    /// the 1 that is added to D_max lets this bound the blocks that X and Y leave out as well.
    fn coefficient_bound(&self, shape: &Shape) -> Interval {
        let sizes = shape.terms.products.iter().map(|c| c.size);
        let weight = sizes.fold(Interval::exact(0.0), |sum, size| sum + size);
        (Interval::exact(self.geometry.d_max) + 1.0).pow(2)
            * weight.high.max(1.0)
            * power_of_two(BLOCK_COUNT_BITS as i32)
            * GEOMETRIC_SUM
    }

    /// The least K for which the terms past c_(k+K) add up to half a unit in each coordinate.
    fn lookahead(&self, shape: &Shape) -> Option<usize> {
        let block_power = self.geometry.modulus.pow(shape.block);
        let left_out = |lookahead: usize| {
            self.coefficient_bound(shape) * self.geometry.coordinate_per_modulus()
                / block_power.pow(lookahead - 1)
        };
        let half_unit = power_of_two(-1 - shape.fraction_bits as i32);
        (2..=MAX_LOOKAHEAD).find(|&lookahead| left_out(lookahead).high <= half_unit)
    }

    /// Whether E and a divisor's leading digits always fit their machine words. An element that is
    /// bounded in every embedding has bounded coordinates.
    fn keeps_small_coordinates(&self, shape: &Shape) -> Option<bool> {
        let field = &self.system.field;
        let mut embeddings =
            vec![(field.clone(), self.own_conjugates(shape)); 1 + usize::from(!field.is_real())];
        for other in other_embeddings(field) {
            let conjugates = self.other_conjugates(&other, shape)?;
            embeddings.push((other, conjugates));
        }
        let fits = |dual: &Element| {
            let (mut settled, mut leading) = (Interval::exact(0.0), Interval::exact(0.0));
            for (embedding, conjugates) in &embeddings {
                let weight = Ball::of(embedding, dual).modulus();
                (settled, leading) = (
                    settled + weight * conjugates.settled,
                    leading + weight * conjugates.leading,
                );
            }
            settled.high < power_of_two(SETTLED_BITS) && leading.high < LARGEST_CONSTANT as f64
        };
        Some(dual_basis(field)?.iter().all(fits))
    }

    /// E is β^lag·R less the later coefficients, and R and the leading digits fit a register.
    fn own_conjugates(&self, shape: &Shape) -> Conjugates {
        let (b, register) = (
            self.geometry.modulus,
            power_of_two(REGISTER_BITS - shape.fraction_bits as i32),
        );
        let settled =
            b.pow(shape.terms.lag) * register + self.coefficient_bound(shape) * b.pow(shape.block);
        Conjugates {
            settled: settled * shape.denominator.pow(2) * shape.coefficient_denominator,
            leading: shape.denominator * register,
        }
    }

    /// E is the sum over all blocks of (cₛ + lₛ − β^lag·pₛ) times a power of B. `None` if β expands here.
    fn other_conjugates(&self, embedding: &Field, shape: &Shape) -> Option<Conjugates> {
        let modulus = |element: &Element| Ball::of(embedding, element).modulus();
        let base = modulus(self.system.algebraic_base()?);
        if base.low > 1.0 {
            return None;
        }
        // On the unit circle, as for a Salem number, rounding leaves this just above 1.
        let base = Interval::exact(base.high.max(1.0));
        let block_power = base.pow(shape.block);
        let sum_of_powers =
            block_power.pow(1 << BLOCK_COUNT_BITS) * power_of_two(BLOCK_COUNT_BITS as i32);
        let digit = self
            .system
            .digits
            .iter()
            .map(|digit| modulus(&digit.value).high)
            .fold(0.0, f64::max);
        let value = shape.denominator * digit * block_power * shape.block as f64;
        let leading = sum_of_powers * value;
        let weight = |terms: &[Coefficient]| {
            let moduli = terms.iter().filter_map(|c| c.own.as_ref()).map(modulus);
            moduli.fold(Interval::exact(0.0), |sum, modulus| sum + modulus)
        };
        let products = leading * value * WITH_LEADING_DIGITS * weight(&shape.terms.products);
        // With no product, the engine does not count its blocks. So each lₛ is counted as often again
        // as there are blocks, which allows for more digits than can ever be read.
        let linear = leading * shape.denominator * weight(&shape.terms.linear);
        let result = shape.denominator * base.pow(shape.terms.lag) * value * WITH_LEADING_DIGITS;
        Some(Conjugates {
            settled: sum_of_powers * (products + linear + result) * shape.coefficient_denominator,
            leading,
        })
    }

    /// See [`Convolution::scales`]. E is held times `denominator`.
    fn scales(
        &self,
        shape: &Shape,
        lookahead: usize,
        denominator: &RBig,
    ) -> Option<Vec<[[i64; 3]; 2]>> {
        let field = &self.system.field;
        let inverse = field.inv(self.system.algebraic_base()?)?;
        let block_inverse = field.pow(&inverse, shape.block as u32);
        let mut scale = field
            .pow(&inverse, shape.terms.lag as u32)
            .scale(&(RBig::ONE / denominator));
        let (bits, mut scales) = (shape.fraction_bits as usize + SCALE_GUARD_BITS, Vec::new());
        for _ in 0..=lookahead {
            let mut multiple = scale.clone();
            for _ in 0..field.degree() {
                scales.push(coordinates(field, self.geometry, &multiple, bits).map(limbs));
                multiple = field.mul(&multiple, &field.generator());
            }
            scale = field.mul(&scale, &block_inverse);
        }
        Some(scales)
    }
}
