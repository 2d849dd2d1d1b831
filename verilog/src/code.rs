//! The bits that stand for the symbols of a wire.
//!
//! Where it can, a code is *additive*: a linear map from the digits' coordinates to the integers
//! modulo 2^bits. Then a look-up that adds digits is a small binary adder, in a complex system too.

use std::collections::BTreeSet;

use numsys_algebra::Element;
use numsys_compiler::parallel::ParallelDerivation;

use crate::text::{binary, bits_for};

/// The greatest weight tried for a coordinate.
const MAX_WEIGHT: i64 = 64;
/// The most coordinates of an additive code. A coordinate is the product of two `i16`s, so with
/// these weights a value fits an `i64`.
const MAX_AXES: usize = 4;

/// The codes of a wire's symbols.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Code {
    pub bits: usize,
    /// For each symbol, every code that stands for it. Tables give the first.
    pub codes: Vec<Vec<u32>>,
}

impl Code {
    /// Each symbol's value modulo 2^`bits`.
    pub fn of_values(bits: usize, values: impl IntoIterator<Item = i64>) -> Code {
        let code = |value: i64| vec![value.rem_euclid(1 << bits) as u32];
        let codes = values.into_iter().map(code).collect();
        Code { bits, codes }
    }

    /// The symbols in order, with 0 for `origin`.
    pub fn counting(symbols: usize, origin: u8) -> Code {
        let values = (0..symbols as i64).map(|symbol| symbol - i64::from(origin));
        Code::of_values(bits_for(symbols), values)
    }

    /// The shortest code of these values that tells them apart, if it wastes at most one bit.
    pub fn shortest(values: &[i64]) -> Option<Code> {
        let least = bits_for(values.len());
        let mut codes = (least..=least + 1).map(|bits| Code::of_values(bits, values.to_vec()));
        codes.find(|code| BTreeSet::from_iter(&code.codes).len() == values.len())
    }

    /// The code of a system's own `digits`, in either datapath. `zero` is the index of the digit 0.
    pub fn of_digits(digits: &[Element], zero: u8) -> Code {
        let values = points(digits).and_then(|points| additive(&points));
        Code::of_additive(values.as_deref(), digits.len(), zero)
    }

    /// The shortest code of `values`, if there is one, and otherwise the digits in order.
    fn of_additive(values: Option<&[i64]>, digits: usize, zero: u8) -> Code {
        (values.and_then(Code::shortest)).unwrap_or_else(|| Code::counting(digits, zero))
    }

    /// The code that tables give for a symbol.
    pub fn of(&self, symbol: u8) -> u32 {
        self.codes[usize::from(symbol)][0]
    }

    pub fn literal(&self, symbol: u8) -> String {
        binary(self.bits, self.of(symbol))
    }
}

/// The codes of a system's digits, as ports have them. The digit 0 has the code 0.
#[derive(Clone, Debug)]
pub(crate) struct Alphabets {
    pub own: Code,
    pub inner: Code,
    /// The integers that `inner` is cut from, if it is additive.
    pub values: Option<Vec<i64>>,
}

impl Alphabets {
    pub fn new(derivation: &ParallelDerivation) -> Alphabets {
        let (plan, digits) = (&derivation.plan, &derivation.inner);
        let values = points(digits).and_then(|points| additive(&points));
        Alphabets {
            own: Code::of_digits(&digits[..plan.digits], plan.zero),
            inner: Code::of_additive(values.as_deref(), digits.len(), plan.zero),
            values,
        }
    }
}

/// The digits' coordinates over one denominator, without those that are always 0.
fn points(digits: &[Element]) -> Option<Vec<Vec<i64>>> {
    let denominators = digits.iter().map(|digit| digit.denominator());
    let denominators = denominators.map(|denominator| i16::try_from(denominator).ok());
    let denominators: Vec<i16> = denominators.collect::<Option<_>>()?;
    let common = (1..=i16::MAX).find(|n| denominators.iter().all(|d| n % d == 0))?;
    let mut points = Vec::new();
    for (digit, denominator) in digits.iter().zip(denominators) {
        let scaled = |n| Some(i64::from(i16::try_from(n).ok()?) * i64::from(common / denominator));
        let point = digit.numerators().iter().map(scaled);
        points.push(point.collect::<Option<Vec<_>>>()?);
    }
    let is_used = |&axis: &usize| points.iter().any(|point| point[axis] != 0);
    let axes: Vec<_> = (0..points[0].len()).filter(is_used).collect();
    let kept = |point: &Vec<i64>| axes.iter().map(|&axis| point[axis]).collect();
    (axes.len() <= MAX_AXES).then(|| points.iter().map(kept).collect())
}

/// The points as polynomials, at the weight that gives them and their sums the shortest codes.
fn additive(points: &[Vec<i64>]) -> Option<Vec<i64>> {
    let sum = |a: &Vec<i64>, b: &Vec<i64>| Vec::from_iter(a.iter().zip(b).map(|(a, b)| a + b));
    let sums = points.iter().flat_map(|a| points.iter().map(|b| sum(a, b)));
    let sums = Vec::from_iter(BTreeSet::from_iter(sums));
    let at = |points: &[Vec<i64>], weight: i64| {
        let value = |point: &Vec<i64>| point.iter().rev().fold(0, |sum, c| sum * weight + c);
        Vec::from_iter(points.iter().map(value))
    };
    let rated = (1..=MAX_WEIGHT).filter_map(|weight| {
        let bits = |points| Code::shortest(&at(points, weight)).map(|code| code.bits);
        Some((bits(points)?, bits(&sums).unwrap_or(usize::MAX), weight))
    });
    rated.min().map(|(_, _, weight)| at(points, weight))
}
