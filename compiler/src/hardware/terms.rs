//! The polynomial of a stage as hardware sees it, and the set H of its increments.

use std::cmp::Ordering;

use numsys_spec::System;

use super::Constant;
use crate::geometry::Geometry;
use crate::increment::Increments;
use crate::outward::{Ball, Interval};

/// Once the digits that an operand's word drops weigh less than this, all of T stands for the word.
const NEGLIGIBLE_TAIL: f64 = 1.0 / 64.0;

/// A constant times at most two inputs of a stage.
#[derive(Clone, Debug)]
pub(super) struct Monomial {
    pub constant: Constant,
    pub factors: Factors,
}

/// What the constant of a [`Monomial`] multiplies. The numbers are places among the stage's inputs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Factors {
    /// Two inputs that arrive by digits.
    Product(usize, usize),
    /// One such, and one that is loaded whole.
    LoadedProduct { serial: usize, loaded: usize },
    /// One that arrives by digits.
    Serial(usize),
    /// One that is loaded whole.
    Loaded(usize),
    /// Nothing.
    None,
}

impl Factors {
    /// How many products of a digit and a word a step takes for it.
    pub fn digit_products(self) -> usize {
        match self {
            Factors::Product(..) => 2,
            Factors::LoadedProduct { .. } => 1,
            Factors::Serial(_) | Factors::Loaded(_) | Factors::None => 0,
        }
    }

    pub fn has_loaded(self) -> bool {
        matches!(self, Factors::LoadedProduct { .. } | Factors::Loaded(_))
    }

    /// Its inputs.
    pub fn inputs(self) -> Vec<usize> {
        match self {
            Factors::Product(first, second) => vec![first, second],
            Factors::LoadedProduct { serial, loaded } => vec![serial, loaded],
            Factors::Serial(input) | Factors::Loaded(input) => vec![input],
            Factors::None => Vec::new(),
        }
    }
}

/// H, for words that keep a given number of digits.
pub(super) struct PolynomialIncrement {
    /// Each monomial's factors, with its constant over β^δ.
    terms: Vec<(Factors, Ball)>,
    /// β^−j for each digit that a word keeps, unless all of T stands for the word.
    weights: Option<Vec<Ball>>,
}

impl PolynomialIncrement {
    pub fn new(
        system: &System,
        geometry: &Geometry,
        monomials: &[Monomial],
        delay: usize,
        kept: usize,
    ) -> Self {
        let scale = geometry.inverse.pow(delay);
        let term = |monomial: &Monomial| (monomial.factors, monomial.constant.ball(system) * scale);
        let is_short = geometry.inverse.pow(kept).length() > NEGLIGIBLE_TAIL;
        let weights = || {
            (1..=kept)
                .map(|place| geometry.inverse.pow(place))
                .collect()
        };
        PolynomialIncrement {
            terms: monomials.iter().map(term).collect(),
            weights: is_short.then(weights),
        }
    }

    /// The reach of the values of a word.
    fn word_reach(&self, geometry: &Geometry, direction: Ball) -> f64 {
        let Some(weights) = &self.weights else {
            return geometry.reach(direction);
        };
        let reaches = weights
            .iter()
            .map(|&weight| geometry.digit_reach(direction * weight));
        reaches
            .fold(Interval::exact(0.0), |sum, reach| sum + reach)
            .high
    }

    /// A term that is known at the start arrives in the first step, times β. Later steps add 0 for it.
    fn term_reach(&self, geometry: &Geometry, factors: Factors, direction: Ball) -> f64 {
        match factors {
            Factors::Product(..) | Factors::LoadedProduct { .. } => {
                let digits = geometry.digits.iter();
                let reaches = digits.map(|&digit| self.word_reach(geometry, direction * digit));
                reaches.fold(0.0, f64::max) * factors.digit_products() as f64
            }
            Factors::Serial(_) => geometry.digit_reach(direction),
            Factors::Loaded(_) => self.word_reach(geometry, direction * geometry.base),
            Factors::None => (direction * geometry.base).real().high.max(0.0),
        }
    }
}

impl Increments for PolynomialIncrement {
    fn reach(&self, geometry: &Geometry, direction: Ball) -> f64 {
        let is_alike = |(a, c): &(Factors, Ball), (b, d): &(Factors, Ball)| {
            std::mem::discriminant(a) == std::mem::discriminant(b) && c == d
        };
        let reaches = self.terms.chunk_by(is_alike).map(|alike| {
            let (factors, constant) = alike[0];
            Interval::exact(self.term_reach(geometry, factors, direction * constant))
                * alike.len() as f64
        });
        reaches
            .fold(Interval::exact(0.0), |sum, reach| sum + reach)
            .high
    }

    fn opening_sign(&self, geometry: &Geometry) -> Option<Ordering> {
        geometry.sign.filter(|&sign| {
            self.terms.iter().all(|(factors, constant)| {
                let is_odd = factors.inputs().len() == 1;
                let of_factors = if is_odd { sign } else { Ordering::Greater };
                match of_factors == sign {
                    true => constant.real().low > 0.0,
                    false => constant.real().high < 0.0,
                }
            })
        })
    }
}
