//! The weights by which digits become a number in fixed point, in any field.
//!
//! Each digit is a sum of a few members b of the field, with integer factors. The weight of a position has the
//! real part of each b·β^p·2^F, and in a complex system its imaginary part, rounded to an integer. So a
//! digit's product takes a few shifted rows, and errs by at most the sum of the factors in each part.

use numsys_algebra::{Element, IBig, RBig};
use numsys_plan::hardware::{DigitSum, Format, Map, Word};
use numsys_spec::System;

use crate::layout::common_denominator;
use crate::outward::{Ball, bits_above};

/// With these further bits in each factor, a product errs by less than 1/2 before it is rounded.
const GUARD_BITS: usize = 8;

/// An alphabet, as integer factors of some members of its field.
pub(super) struct Weights<'a> {
    system: &'a System,
    /// Powers of the field's generator, over `denominator`.
    members: Vec<Element>,
    pub denominator: IBig,
    /// By digit, and then by member.
    factors: Vec<Vec<IBig>>,
    /// 1 in a real system, and 2 in a complex one.
    pub parts: usize,
}

impl<'a> Weights<'a> {
    pub fn new(system: &'a System, alphabet: &[Element]) -> Weights<'a> {
        let (field, denominator) = (&system.field, common_denominator(alphabet.iter()));
        let factor = |digit: &Element, power: usize| {
            let numerator = digit.numerators().get(power).cloned().unwrap_or_default();
            numerator * (&denominator / digit.denominator())
        };
        let is_used = |&power: &usize| alphabet.iter().any(|digit| !factor(digit, power).is_zero());
        let powers = Vec::from_iter((0..field.degree()).filter(is_used));
        let unit = RBig::from_parts(IBig::ONE, denominator.clone());
        let member = |&power: &usize| field.pow(&field.generator(), power as u32).scale(&unit);
        let of_digit = |digit| powers.iter().map(|&power| factor(digit, power)).collect();
        Weights {
            system,
            members: powers.iter().map(member).collect(),
            factors: alphabet.iter().map(of_digit).collect(),
            denominator: denominator.into(),
            parts: 1 + usize::from(!field.is_real()),
        }
    }

    /// The weight of β^`power` with these `fraction_bits`. Each coordinate is within 1.
    pub fn at(&self, power: i64, fraction_bits: usize) -> Word {
        let field = &self.system.field;
        let of_member = |member: &Element| {
            let size = bits_above(Ball::of(field, member).modulus().high).max(0) as usize;
            let x = (self.system).enclose_base_power(power, fraction_bits + size + GUARD_BITS);
            let length = Format::holding([&vec![x.re.clone(), x.im.clone()]]).bits;
            let y = field.enclose(member, length[0].max(length[1]) + GUARD_BITS);
            let dropped = y.bits + size + GUARD_BITS;
            let parts = [&x.re * &y.re - &x.im * &y.im, &x.re * &y.im + &x.im * &y.re];
            let rounded = parts.map(|part| ((part >> (dropped - 1)) + IBig::ONE) >> 1);
            rounded.into_iter().take(self.parts)
        };
        self.members.iter().flat_map(of_member).collect()
    }

    /// Whether nothing of that weight is rounded. With z = a + bi, that is (z − a)² = −b².
    pub fn is_exact(&self, power: i64, fraction_bits: usize) -> bool {
        let (field, Some(base)) = (&self.system.field, self.system.algebraic_base()) else {
            return false;
        };
        let step = match power < 0 {
            true => field.inv(base).expect("a base is not 0"),
            false => base.clone(),
        };
        let unit = RBig::from(IBig::ONE << fraction_bits);
        let scale = field.pow(&step, power.unsigned_abs() as u32).scale(&unit);
        let weight = self.at(power, fraction_bits);
        let mut members = self.members.iter().zip(weight.chunks(self.parts));
        members.all(|(member, parts)| {
            let rest = &field.mul(member, &scale) - &field.integer(parts[0].clone());
            let imaginary = parts.get(1).cloned().unwrap_or_default();
            field.mul(&rest, &rest) == field.integer(-(&imaginary * &imaginary))
        })
    }

    /// An upper bound on the error in each part of a sum of this many `digits`, in units of its lowest bit.
    pub fn rounding(&self, digits: usize) -> IBig {
        let size = |factor: &IBig| factor.clone().max(-factor);
        let sums = (self.factors.iter()).map(|factors| factors.iter().map(size).sum::<IBig>());
        sums.max().unwrap_or_default() * digits
    }

    /// The sum S ← `growth`·S + digit·weight. Its format holds every sum in which `growth` is 1.
    pub fn sum(&self, growth: &IBig, weights: Vec<Word>) -> DigitSum {
        let diagonal = |factors: &[IBig]| {
            let entry = |part, at: usize| match at % self.parts == part {
                true => factors[at / self.parts].clone(),
                false => IBig::ZERO,
            };
            let row = |part| (0..factors.len() * self.parts).map(move |at| entry(part, at));
            Map::of_matrix(
                &Vec::from_iter((0..self.parts).map(|part| row(part).collect())),
                0,
            )
        };
        let times_digit = Vec::from_iter(self.factors.iter().map(|factors| diagonal(factors)));
        let widths = Format::holding_sums(&weights, &times_digit).bits;
        DigitSum {
            growth: diagonal(std::slice::from_ref(growth)),
            format: Format {
                bits: vec![widths.into_iter().fold(1, usize::max); self.parts],
            },
            weights,
            times_digit,
        }
    }

    /// Whether every digit is a rational number.
    pub fn are_rational(&self) -> bool {
        (self.members.iter()).all(|member| member.as_rational().is_some())
    }
}

/// About the least F ≥ 0 for which 2^−F is at most |β|^`power`.
pub(super) fn fraction_bits_of(modulus: f64, power: i64) -> usize {
    // The margin keeps a power of 2 from gaining a bit by rounding.
    const MARGIN: f64 = 1e-6;
    (-(power as f64) * modulus.log2() - MARGIN).ceil().max(0.0) as usize
}

/// The bits by which a word must be longer, for `rounding` to be below 2^−`share_bits` of what its lowest bit was.
pub(super) fn guard_bits(rounding: &IBig, share_bits: usize) -> usize {
    Format::holding([&vec![rounding.clone()]]).bits[0] - 1 + share_bits
}
