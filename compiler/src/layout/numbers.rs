//! β and the digits in the two forms that a plan holds: in machine words, and exactly.

use numsys_algebra::{Element, Field, IBig, RBig, UBig};
use numsys_plan::{AlgebraicBase, ExactBase, Frame, Multiple, Pair, Ring, Root, Text};
use numsys_spec::{Base, System};

use super::Layout;
use crate::geometry::Geometry;
use crate::outward::{bits_above, power_of_two};

/// The bits that [`Layout::powers`] works with beyond those of a register and of the largest power.
/// A product adds an error of a few times that power, and there are fewer than 2^16 products.
pub(super) const POWER_GUARD_BITS: usize = 64;
/// A rounded β or digit is below 2^this of its own units, so that the sum of two of its products by
/// a register fits an `i128`, and the vector lanes can form one from signed halves.
pub(super) const FACTOR_BITS: i32 = 61;
/// |θ| + 1 is below |Re θ| + |Im θ| + this, where each of those two parts is known within 1.
const ROOT_RADIUS_MARGIN: u8 = 3;
/// Newton's step from an error of 2 units in each coordinate has ε² + 1 ≤ 9 units, and adds 4 more.
/// These bits cover both, with the step's own roundings.
const NEWTON_GUARD_BITS: usize = 8;
/// Newton's start has this many bits more than twice the loss, so that every step gains.
const NEWTON_START_BITS: usize = 64;

/// The least common denominator of `elements`.
pub(crate) fn common_denominator<'a>(elements: impl Iterator<Item = &'a Element>) -> UBig {
    elements.fold(UBig::ONE, |common, element| {
        let rest = RBig::from_parts(common.clone().into(), element.denominator().clone());
        common * rest.denominator()
    })
}

/// The frame's coordinates of `element`·2^`bits`, within 1.
pub(super) fn coordinates(
    field: &Field,
    geometry: &Geometry,
    element: &Element,
    bits: usize,
) -> [IBig; 2] {
    if geometry.is_lattice || element.as_rational().is_some() {
        let numerator = |at: usize| {
            element
                .numerators()
                .get(at)
                .map_or(IBig::ZERO, |n| n << bits)
        };
        return [0, 1].map(|at| numerator(at) / element.denominator());
    }
    let enclosure = field.enclose(element, bits);
    [enclosure.re, enclosure.im]
}

/// The same for β, or for 1/β if `is_inverted`.
pub(super) fn base_coordinates(
    system: &System,
    geometry: &Geometry,
    is_inverted: bool,
    bits: usize,
) -> [IBig; 2] {
    let field = &system.field;
    match system.algebraic_base() {
        Some(base) if is_inverted => {
            let inverse = field.inv(base).expect("a base is not 0");
            coordinates(field, geometry, &inverse, bits)
        }
        Some(base) => coordinates(field, geometry, base, bits),
        None => {
            let enclosure = system.enclose_base_power(if is_inverted { -1 } else { 1 }, bits);
            [enclosure.re, enclosure.im]
        }
    }
}

fn wrapped(coordinates: [IBig; 2]) -> Pair {
    let low_bits = |value: IBig| u64::try_from(value & IBig::from(u64::MAX)).unwrap_or(0) as i64;
    let [u, v] = coordinates.map(low_bits);
    Pair(u, v)
}

/// As [`coordinates`], modulo 2^64.
pub(super) fn fixed(field: &Field, geometry: &Geometry, element: &Element, bits: u32) -> Pair {
    wrapped(coordinates(field, geometry, element, bits as usize))
}

/// a·b in the frame's coordinates, modulo 2^64.
pub(crate) fn product(frame: &Frame, a: Pair, b: Pair) -> Pair {
    let times = i64::wrapping_mul;
    let high = times(a.1, b.1);
    Pair(times(a.0, b.0), times(a.0, b.1)) + Pair(0, times(a.1, b.0))
        - Pair(times(frame.norm, high), times(frame.trace, high))
}

/// a·b in the frame's coordinates, without its lowest `bits`.
pub(super) fn long_product(
    frame: &Frame,
    [a, b]: &[IBig; 2],
    [c, d]: &[IBig; 2],
    bits: usize,
) -> [IBig; 2] {
    let high = b * d;
    [
        a * c - &high * frame.norm,
        a * d + b * c - high * frame.trace,
    ]
    .map(|x| x >> bits)
}

/// `value` without its lowest `bits`, rounded to the nearest, modulo 2^64.
pub(super) fn rounded(value: &[IBig; 2], bits: usize) -> Pair {
    wrapped(
        value
            .each_ref()
            .map(|x| ((x >> (bits - 1)) + IBig::ONE) >> 1),
    )
}

impl Layout<'_> {
    /// β^`first` and the powers below it, down to the last that may reach a unit. Each is within a
    /// unit, modulo 2^64.
    pub(super) fn powers(&self, first: i64, fraction_bits: u32) -> Vec<Pair> {
        let Layout {
            system,
            geometry,
            frame,
        } = *self;
        let largest = geometry.modulus.pow(first.max(0) as usize);
        let guard = POWER_GUARD_BITS + bits_above(largest.high) as usize;
        let bits = fraction_bits as usize + guard;
        let [up, down] =
            [false, true].map(|is_inverted| base_coordinates(system, geometry, is_inverted, bits));
        let times = |a: &[IBig; 2], b: &[IBig; 2]| long_product(frame, a, b, bits);
        let mut power = (0..first).fold([IBig::ONE << bits, IBig::ZERO], |power, _| {
            times(&power, &up)
        });

        let (mut exponent, mut size, mut powers) = (first.max(0), largest, Vec::new());
        while size.high >= power_of_two(-(fraction_bits as i32)) {
            if exponent <= first {
                powers.push(rounded(&power, guard));
            }
            (power, exponent, size) = (times(&power, &down), exponent - 1, size / geometry.modulus);
        }
        powers
    }
}

pub(crate) fn frame(system: &System, geometry: &Geometry) -> Frame {
    let field = &system.field;
    let values: Vec<&Element> = system.digits.iter().map(|digit| &digit.value).collect();
    let shift = |are_integers: bool, largest: f64| {
        if geometry.is_lattice || are_integers {
            0
        } else {
            (FACTOR_BITS - bits_above(largest)) as u32
        }
    };
    let is_integer = |a: &Element| a.as_integer().is_some();
    let base_shift = shift(
        system.algebraic_base().is_some_and(is_integer),
        geometry.modulus.high,
    );
    let digit_shift = shift(
        values.iter().copied().all(is_integer),
        geometry.largest_digit,
    );
    let digits: Vec<Pair> = values
        .iter()
        .map(|a| fixed(field, geometry, a, digit_shift))
        .collect();
    let coefficient = |k: usize| {
        i64::try_from(&field.polynomial()[k]).expect("β or a digit is at least as long as τ")
    };
    let is_planar_lattice = geometry.is_lattice && geometry.complex;
    let is_range = (digits[0].0..)
        .zip(&digits)
        .all(|(value, &digit)| digit == Pair(value, 0));
    Frame {
        complex: geometry.complex,
        trace: if is_planar_lattice { coefficient(1) } else { 0 },
        norm: if is_planar_lattice { coefficient(0) } else { 1 },
        base: wrapped(base_coordinates(
            system,
            geometry,
            false,
            base_shift as usize,
        )),
        base_shift,
        digit_shift,
        real_digits: values.iter().all(|a| field.is_real_element(a)),
        first_of_range: (digit_shift == 0 && is_range).then_some(digits[0].0),
        digits: digits.into(),
    }
}

pub(crate) fn ring(system: &System, geometry: &Geometry) -> Ring {
    let field = &system.field;
    let text = |integer: &IBig| Text::from(integer.to_string());
    let values = || system.digits.iter().map(|digit| &digit.value);
    let denominator = common_denominator(values());
    let cleared = |digit: &Element| {
        digit
            .scale(&denominator.clone().into())
            .numerators()
            .to_vec()
    };
    Ring {
        polynomial: field.polynomial()[..field.degree()]
            .iter()
            .map(text)
            .collect(),
        base: match &system.base.value {
            Base::Algebraic(base) => ExactBase::Algebraic(AlgebraicBase {
                value: numsys_spec::coordinates(base),
                inverse: numsys_spec::coordinates(&field.inv(base).expect("a base is not 0")),
            }),
            Base::Transcendental(base) => ExactBase::Transcendental(Multiple {
                constant: base.constant,
                numerator: text(&base.numerator),
                denominator: text(&base.denominator),
            }),
        },
        digits: values().flat_map(cleared).map(|n| text(&n)).collect(),
        digit_denominator: denominator.to_string().into(),
        root: (!geometry.is_lattice).then(|| root(field)),
    }
}

/// A proved start for Newton's method toward the generator θ of `field`.
///
/// With B = d²·Σ|cₖ|·Mᵏ for M > |θ| + 1, B bounds |f″| near θ, the rounding of f by Horner's rule,
/// and that of θ's powers. A step from an error ε leaves at most B·(ε² + 1 unit)/|f′(θ)| + 4 units.
pub fn root(field: &Field) -> Root {
    let (degree, generator) = (field.degree(), field.generator());
    let whole = field.enclose(&generator, 0);
    let magnitude = |n: &IBig| n.clone() * n.signum();
    let radius = magnitude(&whole.re) + magnitude(&whole.im) + IBig::from(ROOT_RADIUS_MARGIN);
    let horner = |sum: IBig, coefficient: &IBig| sum * &radius + magnitude(coefficient);
    let bound = field.polynomial().iter().rev().fold(IBig::ZERO, horner) * (degree * degree);
    let derivative = field
        .polynomial()
        .iter()
        .enumerate()
        .skip(1)
        .map(|(k, c)| c * k);
    let slope = field.element(derivative, UBig::ONE);
    let loss = field.integer(bound).bit_size() + field.separation_bits(&slope) + NEWTON_GUARD_BITS;
    let start = field.enclose(&generator, 2 * loss + NEWTON_START_BITS);
    Root {
        re: start.re.to_string().into(),
        im: start.im.to_string().into(),
        bits: start.bits,
        loss,
    }
}
