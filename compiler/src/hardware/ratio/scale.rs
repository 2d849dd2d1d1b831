//! The words of one register: their constants, their widths and their rounding.
//!
//! An exact word is a number times β^J·gⁿ, where g clears the denominators of the digits and the number
//! is a sum of products of n digits. A rounded word is the number times 2^F.

use numsys_algebra::{Element, IBig};
use numsys_plan::hardware::{Format, Map, Row, Word};
use numsys_spec::System;

use crate::driver::Compiled;
use crate::geometry::Geometry;
use crate::hardware::{Constant, Exact, Large, Rounded};
use crate::outward::{Ball, Interval, bits_above, power_of_two};

/// The rounding of a product depends on the size of its word, and that size on the rounding. So products
/// are made for words this many times their ideal bound, and [`Contents::has_room`] confirms it afterwards.
pub(super) const ROOM: f64 = 2.0;

/// The two kinds of words.
enum Kind<'a> {
    Exact(Exact),
    Rounded(Rounded<'a>),
}

/// The words of one system, at any scale.
pub(super) struct Words<'a> {
    pub system: &'a System,
    pub geometry: &'a Geometry,
    kind: Kind<'a>,
    /// g.
    pub denominator: IBig,
}

/// Bounds in one contracting conjugate σ.
#[derive(Clone, Copy)]
pub(super) struct Conjugate {
    /// On |σ(β)|.
    pub base: Interval,
    /// On |σ(g·a)|, for every digit a.
    pub digit: Interval,
}

impl Conjugate {
    /// On a word that is multiplied by β, and gains at most `increment`, in each of any number of steps.
    pub fn settled(self, increment: Interval) -> Interval {
        increment / (-self.base + 1.0)
    }

    /// On the word of a string of digits.
    pub fn string(self) -> Interval {
        self.settled(self.digit)
    }
}

/// What is known of every word that a register holds.
#[derive(Clone)]
pub(super) struct Contents {
    /// An upper bound on the modulus of the ideal unit's number.
    pub largest: f64,
    /// How far the word's number may be from that.
    pub error: f64,
    /// Bounds on the word, in each contracting conjugate.
    pub conjugates: Vec<Interval>,
}

impl Contents {
    /// Whether the word is within [`ROOM`] times its ideal bound.
    pub fn has_room(&self) -> bool {
        self.error <= (ROOM - 1.0) * self.largest
    }
}

/// Products by constants, and the most by which any errs, in last places of the product.
pub(super) struct Products {
    pub maps: Vec<Map>,
    pub rounding: f64,
}

impl<'a> Words<'a> {
    pub fn new(compiled: &'a Compiled) -> Words<'a> {
        let system = &compiled.system;
        let digits = system.digits.iter().map(|digit| &digit.value);
        let (denominator, kind) = match Exact::new(system) {
            Some(exact) => (exact.denominator(digits).into(), Kind::Exact(exact)),
            None => (IBig::ONE, Kind::Rounded(Rounded::new(system))),
        };
        let geometry = &compiled.derivation.geometry;
        Words {
            system,
            geometry,
            kind,
            denominator,
        }
    }

    pub fn are_exact(&self) -> bool {
        matches!(self.kind, Kind::Exact(_))
    }

    /// An enclosure of g.
    pub fn denominator_bound(&self) -> Interval {
        let nearest = self.denominator.to_f64().value();
        Interval::new(nearest.next_down(), nearest.next_up())
    }

    /// `multiple`·a^`degree`·β^`power`, for each digit a.
    pub fn digits(&self, multiple: i64, degree: u32, power: i64) -> Vec<Constant> {
        let (field, digits) = (&self.system.field, self.system.digits.iter());
        let elements = digits
            .map(|digit| field.mul(&field.integer(multiple), &field.pow(&digit.value, degree)));
        elements
            .map(|element| Constant::new(element, power))
            .collect()
    }

    /// β^`power`.
    pub fn power(&self, power: i64) -> Constant {
        Constant::new(self.system.field.one(), power)
    }

    pub fn conjugates(&self) -> Vec<Conjugate> {
        let Kind::Exact(exact) = &self.kind else {
            return Vec::new();
        };
        let moduli = Vec::from_iter(
            self.system
                .digits
                .iter()
                .map(|digit| exact.conjugate_moduli(&digit.value)),
        );
        let conjugate = |(index, base): (usize, Interval)| {
            let largest = moduli
                .iter()
                .map(|moduli: &Vec<Interval>| moduli[index].high)
                .fold(0.0, f64::max);
            Conjugate {
                base,
                digit: self.denominator_bound() * largest,
            }
        };
        exact
            .conjugate_moduli(&exact.base)
            .into_iter()
            .enumerate()
            .map(conjugate)
            .collect()
    }

    /// The contents of a register that holds a string of digits.
    pub fn string(&self, largest: f64, error: f64) -> Contents {
        let conjugates = self
            .conjugates()
            .into_iter()
            .map(Conjugate::string)
            .collect();
        Contents {
            largest,
            error,
            conjugates,
        }
    }

    /// |β|/(|β| − 1): a sum of powers of |β| is less than this times the greatest.
    pub fn series(&self) -> Interval {
        self.geometry.modulus / (self.geometry.modulus - 1.0)
    }

    /// The places of a word whose last one stays as small as it was after `steps` products by β.
    pub fn places_for(&self, steps: usize) -> usize {
        match self.kind {
            Kind::Exact(_) => 0,
            Kind::Rounded(_) => Large::new(self.system, &IBig::ONE, steps).exponent,
        }
    }

    /// The words with `places` as J or F, of sums of products of `degree` digits.
    pub fn scale(&self, places: usize, degree: u32) -> Scale<'_> {
        let (forms, exponent) = match &self.kind {
            Kind::Exact(exact) => {
                let Large { mantissa, exponent } = Large::new(self.system, &IBig::ONE, places);
                (
                    exact
                        .forms()
                        .into_iter()
                        .map(|form| form * mantissa)
                        .collect(),
                    exponent,
                )
            }
            Kind::Rounded(rounded) => (rounded.forms(), places),
        };
        Scale {
            words: self,
            places,
            degree,
            forms,
            exponent: exponent as i32,
        }
    }
}

/// The words of one register.
pub(super) struct Scale<'a> {
    pub words: &'a Words<'a>,
    pub places: usize,
    degree: u32,
    /// A coordinate of the word of x is 2^`exponent`·gⁿ·Re(form·x), and noise.
    pub forms: Vec<Ball>,
    pub exponent: i32,
}

impl Scale<'_> {
    /// The same places, for sums of products of `degree` digits.
    pub fn of_degree(&self, degree: u32) -> Self {
        Scale {
            degree,
            forms: self.forms.clone(),
            ..*self
        }
    }

    /// `constant`·β^`power`·g^`degree`, where the whole power of β is not negative.
    fn element(&self, exact: &Exact, constant: &Constant, power: usize, degree: u32) -> Element {
        let field = &self.words.system.field;
        let power =
            u32::try_from(constant.power + power as i64).expect("the scale clears every power");
        let multiple = field.integer(self.words.denominator.pow(degree as usize));
        field.mul(
            &field.mul(&constant.element, &multiple),
            &field.pow(&exact.base, power),
        )
    }

    /// It errs by at most [`Scale::word_rounding`] in each coordinate.
    pub fn word(&self, constant: &Constant) -> Word {
        match &self.words.kind {
            Kind::Exact(exact) => {
                exact.word(&self.element(exact, constant, self.places, self.degree))
            }
            Kind::Rounded(rounded) => rounded.word(constant, self.places),
        }
    }

    pub fn word_rounding(&self) -> f64 {
        if self.words.are_exact() { 0.0 } else { 1.0 }
    }

    /// The products by `constants` of a word of the scale `from`, whose number is at most `largest`.
    /// That scale has as many places as this, or if it is rounded, at least as many.
    pub fn products(&self, constants: &[Constant], from: &Scale, largest: f64) -> Products {
        match &self.words.kind {
            Kind::Exact(exact) => {
                let map = |constant| {
                    exact.map(&self.element(exact, constant, 0, self.degree - from.degree))
                };
                Products {
                    maps: constants.iter().map(map).collect(),
                    rounding: 0.0,
                }
            }
            Kind::Rounded(rounded) => {
                // The entries' errors are then below one last place of the product.
                let widest = self
                    .bits(&self.words.string(largest, 0.0))
                    .into_iter()
                    .fold(0, usize::max);
                let shift = self.exponent - from.exponent;
                let maps = Vec::from_iter(
                    constants
                        .iter()
                        .map(|constant| shifted(rounded.map(constant, widest), shift)),
                );
                let rounding = maps.iter().map(Rounded::map_error).fold(0, usize::max) as f64;
                Products { maps, rounding }
            }
        }
    }

    /// What an error of `last_places` in each coordinate comes to, after `steps` products by β.
    pub fn grown(&self, last_places: Interval, steps: usize) -> Interval {
        let Kind::Rounded(rounded) = &self.words.kind else {
            return Interval::exact(0.0);
        };
        let Large { mantissa, exponent } = Large::new(self.words.system, &IBig::ONE, steps);
        last_places
            * rounded.modulus_per_coordinate()
            * mantissa.modulus()
            * power_of_two(exponent as i32 - self.exponent)
    }

    /// The noise of each coordinate, over 2^`exponent`.
    pub fn noise(&self, contents: &Contents) -> Vec<Interval> {
        let noise = match &self.words.kind {
            Kind::Exact(exact) => exact.noise(&contents.conjugates),
            Kind::Rounded(_) => vec![0.0; self.forms.len()],
        };
        noise
            .into_iter()
            .map(|noise| Interval::exact(noise) * power_of_two(-self.exponent))
            .collect()
    }

    /// gⁿ.
    pub fn multiple(&self) -> Interval {
        self.words.denominator_bound().pow(self.degree as usize)
    }

    fn bits(&self, contents: &Contents) -> Vec<usize> {
        let largest = (Interval::exact(contents.largest) + contents.error) * self.multiple();
        let bits = |(form, noise): (&Ball, Interval)| {
            (bits_above((form.modulus() * largest + noise).high) + self.exponent).max(1) as usize
                + 1
        };
        self.forms
            .iter()
            .zip(self.noise(contents))
            .map(bits)
            .collect()
    }

    pub fn format(&self, contents: &Contents) -> Format {
        Format {
            bits: self.bits(contents),
        }
    }
}

/// `map` times 2^`places`.
pub(super) fn shifted(mut map: Map, places: i32) -> Map {
    map.rows
        .iter_mut()
        .flatten()
        .for_each(|row: &mut Row| row.shift += places);
    map
}
