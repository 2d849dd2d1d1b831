//! The constants of a polynomial stage as words and maps, and how closely its word follows the residual.
//!
//! An operand X is held as m·U·β^−δ·X and the residual as n·m·U·W. The *unit* U is a power of β for exact
//! words and of 2 for rounded ones. The integer m clears the denominators of the digits, and n those of the
//! coefficients times the digits.

use numsys_algebra::{Element, IBig, RBig, UBig};
use numsys_plan::Text;
use numsys_plan::hardware::{self, Addend, Factor, Format, Held, Map, Scale, Word};
use numsys_spec::System;

use super::select::Reading;
use super::terms::{Factors, Monomial};
use super::{Constant, Exact, Large, Rounded};
use crate::geometry::Geometry;
use crate::layout::common_denominator;
use crate::outward::{Ball, Interval, bits_above, power_of_two};

/// How a stage holds numbers.
#[derive(Clone, Debug)]
pub(super) enum Coordinates<'a> {
    Exact(Exact),
    Rounded(Rounded<'a>),
}

/// All that the words of a stage depend on.
#[derive(Clone, Copy)]
pub(super) struct Shape<'a> {
    pub system: &'a System,
    pub geometry: &'a Geometry,
    pub coordinates: &'a Coordinates<'a>,
    pub monomials: &'a [Monomial],
    /// N.
    pub digits: usize,
    /// δ.
    pub delay: usize,
    /// J, the digits that an operand's word keeps.
    pub kept: usize,
    /// The exponent of U.
    pub precision: usize,
}

/// The words and maps of one [`Shape`], as `PolynomialStage` describes them.
pub(super) struct Words {
    pub scale: Scale,
    pub weights: Vec<Word>,
    pub times_digit: Vec<Map>,
    pub addends: Vec<Addend>,
    pub initial: Word,
    pub times_base: Map,
    pub taken: Vec<Word>,
    pub reading: Reading,
}

impl<'a> Coordinates<'a> {
    /// Exact ones, if they can hold the base and these constants.
    pub fn new(system: &'a System, monomials: &[Monomial]) -> Self {
        let is_own = |monomial: &Monomial| monomial.constant.foreign.is_none();
        match Exact::new(system).filter(|_| monomials.iter().all(is_own)) {
            Some(exact) => Coordinates::Exact(exact),
            None => Coordinates::Rounded(Rounded::new(system)),
        }
    }

    fn denominator(&self, factors: &[Element]) -> UBig {
        match self {
            Coordinates::Exact(exact) => exact.denominator(factors),
            Coordinates::Rounded(_) => common_denominator(factors.iter()),
        }
    }
}

impl Shape<'_> {
    /// The least exponent of U that can serve.
    pub fn least_precision(&self) -> usize {
        match self.coordinates {
            Coordinates::Exact(_) => {
                let lags = self
                    .monomials
                    .iter()
                    .map(|monomial| -monomial.constant.power);
                self.kept + self.delay + lags.fold(0, i64::max) as usize
            }
            Coordinates::Rounded(_) => Large::new(self.system, &IBig::ONE, self.digits).exponent,
        }
    }

    fn alphabet(&self) -> impl Iterator<Item = &Element> {
        self.system.digits.iter().map(|digit| &digit.value)
    }

    /// m and n.
    fn multiples(&self) -> [Element; 2] {
        let (field, mut factors) = (&self.system.field, Vec::new());
        for Monomial { constant, .. } in self.monomials {
            factors.extend(
                self.alphabet()
                    .map(|digit| field.mul(digit, &constant.element)),
            );
            factors.push(constant.element.clone());
        }
        factors.dedup();
        let digits = Vec::from_iter(self.alphabet().cloned());
        [digits, factors].map(|factors| field.integer(self.coordinates.denominator(&factors)))
    }

    /// The exact value of `constant`·β^`more`.
    fn element(&self, exact: &Exact, constant: &Constant, more: usize) -> Element {
        let (field, power) = (&self.system.field, constant.power + more as i64);
        let power = u32::try_from(power).expect("the unit clears every power of the base");
        field.mul(&constant.element, &field.pow(&exact.base, power))
    }

    /// The word of U·`constant`.
    fn word(&self, constant: &Constant) -> Word {
        match self.coordinates {
            Coordinates::Exact(exact) => exact.word(&self.element(exact, constant, self.precision)),
            Coordinates::Rounded(rounded) => rounded.word(constant, self.precision),
        }
    }

    /// The product by `constant`, of words whose coordinates are at most 2^`bits`.
    fn map(&self, constant: &Constant, bits: usize) -> Map {
        match self.coordinates {
            Coordinates::Exact(exact) => exact.map(&self.element(exact, constant, 0)),
            Coordinates::Rounded(rounded) => rounded.map(constant, bits),
        }
    }

    /// A bound, in bits, on a coordinate of any rounded word, given S/U.
    ///
    /// A residual lies in βT, and an operand in T. Each is held within a part of that, hence one more bit.
    fn rounded_bits(&self, multiple: &Element) -> usize {
        let Coordinates::Rounded(rounded) = self.coordinates else {
            return 0;
        };
        let per_modulus = rounded.forms().into_iter().map(|form| form.modulus().high);
        let largest = Ball::of(&self.system.field, multiple).modulus()
            * self.geometry.modulus
            * self.geometry.d_max.max(1.0)
            * per_modulus.fold(1.0, f64::max);
        self.precision + bits_above(largest.high) as usize + 1
    }

    pub fn words(&self) -> Words {
        let (system, field) = (self.system, &self.system.field);
        let [of_digits, of_terms] = self.multiples();
        let (multiple, delay) = (field.mul(&of_digits, &of_terms), self.delay as i64);
        let bits = self.rounded_bits(&multiple);
        let by_digit = |constant: &Constant| {
            Vec::from_iter(
                self.alphabet()
                    .map(|digit| constant.times(system, digit, 0)),
            )
        };
        let maps = |constant: &Constant| {
            Vec::from_iter(
                by_digit(constant)
                    .iter()
                    .map(|product| self.map(product, bits)),
            )
        };
        let words = |constant: &Constant| {
            Vec::from_iter(by_digit(constant).iter().map(|product| self.word(product)))
        };

        // A term's power of β is never positive, so an exact map cannot take it. Operands are held
        // over the least such power instead, and each map makes up the rest.
        let loaded = self
            .monomials
            .iter()
            .filter(|monomial| monomial.factors.has_loaded());
        let lowest = loaded
            .map(|monomial| monomial.constant.power)
            .fold(0, i64::min);
        let mut initial = self.word(&Constant::new(field.zero(), 0));
        let mut addends = Vec::new();
        for Monomial { constant, factors } in self.monomials {
            let of_word = constant.times(system, &of_terms, -lowest);
            let of_one = constant.times(system, &multiple, -delay);
            let product = |digit, word| Addend::Product {
                digit,
                word,
                maps: maps(&of_word),
            };
            match *factors {
                Factors::Product(x, y) => {
                    addends.extend([product(x, Held::Before(y)), product(y, Held::After(x))]);
                }
                Factors::LoadedProduct { serial, loaded } => {
                    addends.push(product(serial, Held::Loaded(loaded)));
                }
                Factors::Serial(digit) => addends.push(Addend::Digit {
                    digit,
                    words: words(&of_one),
                }),
                Factors::Loaded(loaded) => addends.push(Addend::First {
                    loaded,
                    map: self.map(&of_word.times(system, &field.one(), 1), bits),
                }),
                Factors::None => hardware::add(&mut initial, &self.word(&of_one)),
            }
        }
        let weight = |place: i64| self.word(&Constant::new(field.one(), lowest - delay - place));
        let mut words = Words {
            scale: self.scale(&multiple, &of_digits, lowest - delay),
            weights: (1..=self.kept as i64).map(weight).collect(),
            times_digit: maps(&Constant::new(of_digits.clone(), 0)),
            addends,
            initial,
            times_base: self.map(&Constant::new(field.one(), 1), bits),
            taken: words(&Constant::new(-&multiple, 1)),
            reading: Reading {
                unit_bits: 0,
                forms: Vec::new(),
                errors: Vec::new(),
            },
        };
        words.reading = match self.coordinates {
            Coordinates::Exact(exact) => self.exact_reading(exact, &words.scale, lowest),
            Coordinates::Rounded(rounded) => self.rounded_reading(rounded, &words, lowest),
        };
        words
    }

    fn scale(&self, multiple: &Element, of_digits: &Element, operand_power: i64) -> Scale {
        let (basis, is_exact): (Vec<String>, _) = match self.coordinates {
            Coordinates::Exact(exact) => (
                exact
                    .basis
                    .iter()
                    .map(|member| self.system.show(member))
                    .collect(),
                true,
            ),
            Coordinates::Rounded(rounded) => (rounded.basis(), false),
        };
        let factor = |multiple: &Element, power: i64| Factor {
            multiple: multiple.as_integer().expect("a denominator is an integer"),
            power_of_two: if is_exact { 0 } else { self.precision },
            power_of_base: power + if is_exact { self.precision as i64 } else { 0 },
        };
        Scale {
            basis: basis.into_iter().map(Text::from).collect(),
            residual: factor(multiple, 0),
            operand: factor(of_digits, operand_power),
            is_exact,
        }
    }

    /// The error of a coordinate is its noise. In each conjugate, W ← β·W + (what a step adds) contracts.
    fn exact_reading(&self, exact: &Exact, scale: &Scale, lowest: i64) -> Reading {
        let moduli = |element: &Element| exact.conjugate_moduli(element);
        let of_digits = Vec::from_iter(self.alphabet().map(moduli));
        let of_terms = self
            .monomials
            .iter()
            .map(|term| moduli(&term.constant.element));
        let of_terms = Vec::from_iter(of_terms);
        let multiple = enclosed(&scale.residual.multiple);
        let bound = |(conjugate, base): (usize, Interval)| {
            let digit = of_digits
                .iter()
                .map(|moduli| moduli[conjugate].high)
                .fold(0.0, f64::max);
            let series = Interval::exact(1.0) / (Interval::exact(1.0) - base);
            // No term is scaled by less than this power of β, and no weight by less than the next.
            let spare = self.precision - self.least_precision();
            let [of_one, of_weight] = [spare + self.kept, spare].map(|power| base.pow(power));
            let word = of_weight * digit * series;
            let mut step = base.pow(self.precision + 1) * digit;
            for (Monomial { factors, .. }, moduli) in self.monomials.iter().zip(&of_terms) {
                step = step
                    + moduli[conjugate]
                        * match factors {
                            Factors::Product(..) | Factors::LoadedProduct { .. } => {
                                word * digit * factors.digit_products() as f64
                            }
                            Factors::Serial(_) => of_one * digit,
                            Factors::Loaded(_) => word,
                            Factors::None => of_one,
                        };
            }
            multiple * step * series
        };
        assert!(self.precision as i64 + lowest >= (self.delay + self.kept) as i64);
        let bounds = Vec::from_iter(moduli(&exact.base).into_iter().enumerate().map(bound));
        let large = Large::new(self.system, &scale.residual.multiple, self.precision);
        let in_units = |noise: f64| over_power_of_two(noise, large.exponent);
        Reading {
            unit_bits: large.exponent,
            forms: exact
                .forms()
                .into_iter()
                .map(|form| form * large.mantissa)
                .collect(),
            errors: exact.noise(&bounds).into_iter().map(in_units).collect(),
        }
    }

    /// The error of step k has grown by |β|^(N−k) when the last digit is selected.
    fn rounded_reading(&self, rounded: &Rounded, words: &Words, lowest: i64) -> Reading {
        let (system, geometry, scale) = (self.system, self.geometry, &words.scale);
        let [multiple, of_digits] =
            [&scale.residual, &scale.operand].map(|f| enclosed(&f.multiple));
        let worst = |maps: &[Map]| maps.iter().map(Rounded::map_error).fold(0, usize::max) as f64;
        // Errors are moduli, in units of that of a word whose coordinates are 1.
        let per_kept_digit = of_digits * geometry.largest_digit + worst(&words.times_digit);
        // A rounded word errs by 1: the digit that is taken, and each other term.
        let mut fixed = Interval::exact(1.0) + Rounded::map_error(&words.times_base) as f64;
        for addend in &words.addends {
            fixed = fixed
                + match addend {
                    Addend::Product { maps, .. } => worst(maps),
                    Addend::Digit { .. } => 1.0,
                    Addend::First { map, .. } => Rounded::map_error(map) as f64,
                };
        }
        // What the errors of the operands' words add: for each digit that has come, and once they are whole.
        let (mut per_digit, mut of_loaded) = (Interval::exact(0.0), Interval::exact(0.0));
        for Monomial { constant, factors } in self.monomials {
            let constant = constant
                .times(system, &system.field.one(), -lowest)
                .ball(system);
            let gain = constant.modulus() * multiple / of_digits * per_kept_digit;
            match factors {
                Factors::Product(..) => per_digit = per_digit + gain * geometry.largest_digit * 2.0,
                Factors::LoadedProduct { .. } => {
                    of_loaded = of_loaded + gain * geometry.largest_digit
                }
                Factors::Loaded(_) => of_loaded = of_loaded + gain * geometry.modulus,
                Factors::None => fixed = fixed + geometry.modulus,
                Factors::Serial(_) => {}
            }
        }
        let of_step = |step: usize| {
            fixed + per_digit * step.min(self.kept) as f64 + of_loaded * self.kept as f64
        };
        let steps = (1..=self.digits).rev();
        let sum = steps.fold(Interval::exact(0.0), |sum, step| {
            (sum + of_step(step)) / geometry.modulus
        });
        let growth = Large::new(system, &IBig::ONE, self.digits);
        let error = sum * growth.mantissa.modulus() * rounded.modulus_per_coordinate();
        let error = over_power_of_two(error.high, self.precision - growth.exponent);
        let forms = rounded.forms();
        Reading {
            unit_bits: self.precision,
            errors: forms
                .iter()
                .map(|form| (form.modulus() * error).high)
                .collect(),
            forms: forms
                .iter()
                .map(|&form| form * Ball::from(multiple))
                .collect(),
        }
    }
}

impl Words {
    /// The narrowest for an operand's word, whatever its digits.
    pub fn operand_format(&self) -> Format {
        Format::holding_sums(&self.weights, &self.times_digit)
    }
}

pub(super) fn enclosed(integer: &IBig) -> Interval {
    let nearest = RBig::from(integer.clone()).to_f64().value();
    Interval::new(nearest.next_down(), nearest.next_up())
}

/// An upper bound on `value`/2^`exponent`, however large the exponent.
fn over_power_of_two(value: f64, exponent: usize) -> f64 {
    const ENOUGH: usize = 200;
    match value == 0.0 {
        true => 0.0,
        false => (Interval::exact(value) * power_of_two(-(exponent.min(ENOUGH) as i32))).high,
    }
}
