//! A polynomial stage on binary words: its delay, the digits that it keeps, its widths and its Select.
//!
//! An operand's word keeps only its first J digits. Later digits still multiply the other operand's word, so
//! a product loses just the product of the two tails. The table bounds what the digits leave of the residual.
//! Those two errors together must stay within A/(|β| − 1) units of the last digit. A greater J makes the words
//! longer and lets the table be coarser, so a few are tried, and the one with the least logic is taken.

use numsys_plan::Transducer;
use numsys_plan::hardware::{Addend, ErrorBudget, Format, Map, PolynomialStage, WordSelect};
use numsys_spec::System;

use super::select::{Attempt, Found, Game};
use super::terms::{Factors, Monomial, PolynomialIncrement};
use super::words::{Coordinates, Shape, Words};
use super::{thresholds, transducer};
use crate::budget::Budget;
use crate::geometry::Geometry;
use crate::increment::Increments;
use crate::outward::Interval;
use crate::select;

/// The product of the tails may take this part of the error bound at first.
const FIRST_SHARE_OF_TAILS: f64 = 0.6;
/// No table is sought for a greater J once it takes less than this part.
const LAST_SHARE_OF_TAILS: f64 = 1.0 / 1024.0;
/// How many values of J that serve are compared.
const COMPARED: usize = 2;
/// How many tables are tried for one J, where the first leave too much of the residual.
const TABLES_PER_LENGTH: usize = 5;
/// How many times the unit of the words is raised for a finer table.
pub(super) const MAX_RAISES: usize = 48;
/// A run of equal digits in a row of the table costs about this many bits of adders.
const COST_OF_A_RUN: usize = 2;

/// A polynomial in a system, for a number of digits.
pub(super) struct Problem<'a> {
    pub system: &'a System,
    pub geometry: &'a Geometry,
    pub monomials: &'a [Monomial],
    pub coordinates: &'a Coordinates<'a>,
    pub digits: usize,
    /// By input.
    pub supplies: &'a [Supply],
    pub budget: &'a Budget,
}

/// What is known of the digits of an input.
#[derive(Clone, Copy)]
pub(super) struct Supply {
    /// Any later ones are 0. It is at most the digits of the stage.
    pub length: usize,
    /// How far those that the stage reads may be from the input's value, in units of the last.
    pub error: f64,
}

/// The kind of Select that is sought.
#[derive(Clone, Copy)]
pub(super) enum Method {
    /// A table, on a grid of at most this many cells.
    Table(usize),
    /// Thresholds, for the digits from the first of these integers to the second.
    Thresholds([i64; 2]),
}

/// What one J gives.
enum Outcome {
    Serves(Box<PolynomialStage>),
    /// A greater J may serve.
    TooInaccurate,
    /// No table keeps the residual bounded, and a greater J has a larger H.
    Unbounded,
}

impl Problem<'_> {
    /// The stage with this delay, if `method` finds its Select.
    pub fn solve(&self, delay: usize, method: Method) -> Option<PolynomialStage> {
        // The errors of the inputs fit within the bound too, if they can.
        let inherited = self.inherited(delay);
        let within_bound = (inherited > 0.0).then(|| self.search(delay, method, inherited));
        within_bound
            .flatten()
            .or_else(|| self.search(delay, method, 0.0))
    }

    /// The stage whose Select is the word engine's `transducer`, for a sum in a lattice.
    pub fn of_transducer(&self, delay: usize, table: &Transducer) -> Option<PolynomialStage> {
        let shape = self.shape(delay, 0);
        let words = shape.words();
        let found = transducer::select(self.geometry, &words, table)?;
        Some(self.stage(&shape, words, found))
    }

    fn shape(&self, delay: usize, kept: usize) -> Shape<'_> {
        let mut shape = Shape {
            system: self.system,
            geometry: self.geometry,
            coordinates: self.coordinates,
            monomials: self.monomials,
            digits: self.digits,
            delay,
            kept,
            precision: 0,
        };
        shape.precision = shape.least_precision();
        shape
    }

    /// The digits of the longest input that has a word.
    fn longest(&self) -> usize {
        let factors = self.monomials.iter().map(|monomial| monomial.factors);
        let held = factors.filter(|factors| !matches!(factors, Factors::Serial(_)));
        let lengths = held
            .flat_map(Factors::inputs)
            .map(|input| self.supplies[input].length);
        lengths.fold(1, usize::max)
    }

    /// A lower bound on A/(|β| − 1).
    fn bound(&self) -> f64 {
        let moduli = self.geometry.digits.iter().map(|digit| digit.modulus().low);
        (Interval::exact(moduli.fold(0.0, f64::max)) / (self.geometry.modulus - 1.0)).low
    }

    /// `reserved` is a part of the bound that the stage's own errors may not use.
    fn search(&self, delay: usize, method: Method, reserved: f64) -> Option<PolynomialStage> {
        let allowed = (Interval::exact(self.bound()) - reserved).low;
        let factors = || self.monomials.iter().map(|monomial| monomial.factors);
        let longest = self.longest();
        let lengths = match factors().any(|factors| factors.digit_products() > 0) {
            _ if factors().any(Factors::has_loaded) => longest..=longest,
            true => (self.digits.saturating_sub(delay) / 2).clamp(1, longest)..=longest,
            false => 0..=0,
        };
        let mut stages = Vec::new();
        for kept in lengths {
            let truncation = self.truncation(delay, kept);
            if truncation > FIRST_SHARE_OF_TAILS * allowed {
                continue;
            }
            let is_accurate = |remainder: f64| {
                let is_all_of_it = truncation == 0.0 && reserved == 0.0;
                is_all_of_it || (Interval::exact(remainder) + truncation).high <= allowed
            };
            let shape = self.shape(delay, kept);
            let outcome = match method {
                Method::Table(cells) => self.by_table(shape, cells, is_accurate),
                Method::Thresholds(range) => self.by_thresholds(shape, range, is_accurate),
            };
            match outcome {
                Outcome::Serves(stage) => stages.push(*stage),
                Outcome::TooInaccurate => {}
                Outcome::Unbounded => break,
            }
            let is_table = matches!(method, Method::Table(_));
            if stages.len() == COMPARED || (is_table && truncation < LAST_SHARE_OF_TAILS * allowed)
            {
                break;
            }
        }
        stages.into_iter().min_by_key(cost)
    }

    fn by_thresholds(
        &self,
        mut shape: Shape,
        range: [i64; 2],
        is_accurate: impl Fn(f64) -> bool,
    ) -> Outcome {
        let (geometry, increment) = (self.geometry, self.increment(&shape));
        let Some(rule) = select::thresholds::derive(geometry, range, &increment) else {
            return Outcome::Unbounded;
        };
        let remainder = thresholds::remainder(geometry, &increment, &rule);
        if !is_accurate(remainder) {
            return Outcome::TooInaccurate;
        }
        for raise in 0..MAX_RAISES {
            let words = shape.words();
            if let Some(found) =
                thresholds::select(geometry, &words.reading, &rule, range[0], remainder)
            {
                return Outcome::Serves(Box::new(self.stage(&shape, words, found)));
            }
            shape.precision += raise_of_precision(raise);
        }
        Outcome::Unbounded
    }

    fn by_table(
        &self,
        mut shape: Shape,
        cells: usize,
        is_accurate: impl Fn(f64) -> bool,
    ) -> Outcome {
        let increment = self.increment(&shape);
        for raise in 0..MAX_RAISES {
            let words = shape.words();
            let game = Game::new(self.geometry, &increment, &words.reading);
            let (mut tables, mut is_too_fine, mut accurate) = (0, false, None);
            for attempt in game.attempts(cells, self.budget) {
                match attempt {
                    Attempt::Won(found) if is_accurate(found.remainder) => accurate = Some(found),
                    Attempt::Won(_) => tables += 1,
                    Attempt::Lost => {}
                    Attempt::TooFine => is_too_fine = true,
                }
                if accurate.is_some() || is_too_fine || tables == TABLES_PER_LENGTH {
                    break;
                }
            }
            match accurate {
                Some(found) => return Outcome::Serves(Box::new(self.stage(&shape, words, found))),
                None if is_too_fine => shape.precision += raise_of_precision(raise),
                None if tables > 0 => return Outcome::TooInaccurate,
                None => break,
            }
        }
        Outcome::Unbounded
    }

    fn increment(&self, shape: &Shape) -> PolynomialIncrement {
        PolynomialIncrement::new(
            self.system,
            self.geometry,
            self.monomials,
            shape.delay,
            shape.kept,
        )
    }

    /// The sum of `bound` of each monomial's factors, times the modulus of its constant.
    fn weighted(&self, bound: impl Fn(Factors) -> Option<Interval>) -> Option<Interval> {
        let parts = self
            .monomials
            .iter()
            .filter_map(|Monomial { constant, factors }| {
                Some(bound(*factors)? * constant.ball(self.system).modulus())
            });
        parts.reduce(|sum, part| sum + part)
    }

    /// Each tail is at most D_max·|β|^−J, and the last digit weighs |β|^(δ−N).
    fn truncation(&self, delay: usize, kept: usize) -> f64 {
        let Geometry { modulus, d_max, .. } = *self.geometry;
        let scale = match self.digits.checked_sub(delay + 2 * kept) {
            Some(excess) => modulus.pow(excess),
            None => (Interval::exact(1.0) / modulus).pow(delay + 2 * kept - self.digits),
        };
        let of_tails = |factors| {
            let has_tails = matches!(factors, Factors::Product(..)) && kept < self.longest();
            has_tails.then(|| scale * d_max * d_max)
        };
        self.weighted(of_tails).map_or(0.0, |sum| sum.high)
    }

    /// How far the polynomial of the inputs' digits may be from that of their values.
    fn inherited(&self, delay: usize) -> f64 {
        let inverse = Interval::exact(1.0) / self.geometry.modulus;
        let of_factors = |factors: Factors| {
            let errors = factors
                .inputs()
                .into_iter()
                .map(|input| self.supplies[input].error);
            match Vec::from_iter(errors)[..] {
                [x] if x > 0.0 => Some(Interval::exact(x)),
                [x, y] if x + y > 0.0 => Some(
                    (Interval::exact(x) + y) * self.geometry.d_max
                        + inverse.pow(self.digits) * x * y,
                ),
                _ => None,
            }
        };
        self.weighted(of_factors)
            .map_or(0.0, |sum| (sum * inverse.pow(delay)).high)
    }

    fn stage(&self, shape: &Shape, words: Words, found: Found) -> PolynomialStage {
        let (geometry, reading, increment) = (self.geometry, &words.reading, self.increment(shape));
        let mut residual_format = reading.residual_format(&found);
        // The first step multiplies the initial word as it stands, so that must fit too.
        let initial_format = Format::holding([&words.initial]);
        let mut increment_format = reading.format(|form| increment.reach(geometry, form));
        for (at, bits) in residual_format.bits.iter_mut().enumerate() {
            *bits = initial_format.bits[at].max(*bits);
            increment_format.bits[at] = increment_format.bits[at].min(*bits);
        }

        // A residual that stays bounded leaves a member of T.
        let remainder = found.remainder.min(geometry.d_max);
        let truncation = self.truncation(shape.delay, shape.kept);
        let inherited = self.inherited(shape.delay);
        let is_endless = words.scale.is_exact && shape.kept == 0;
        PolynomialStage {
            delay: shape.delay,
            digits: (!is_endless).then_some(self.digits),
            zero: geometry.zero,
            operand_format: words.operand_format(),
            scale: words.scale,
            weights: words.weights,
            times_digit: words.times_digit,
            addends: words.addends,
            increment_format,
            initial: words.initial,
            times_base: words.times_base,
            taken: words.taken,
            residual_format,
            select: found.select,
            budget: ErrorBudget {
                remainder,
                truncation,
                inherited,
                total: (Interval::exact(remainder) + truncation + inherited).high,
            },
        }
    }
}

/// By 1 for the first raises, which mostly suffice, and then by ever more.
pub(super) fn raise_of_precision(raises_so_far: usize) -> usize {
    1 + raises_so_far / 8
}

/// An estimate of a stage's logic, in bits of adders.
fn cost(stage: &PolynomialStage) -> usize {
    let rows = |map: &Map| map.rows.iter().map(Vec::len).max().unwrap_or(0);
    let most_rows = |maps: &[Map]| maps.iter().map(rows).max().unwrap_or(0);
    let (operand, increment) = (&stage.operand_format, &stage.increment_format);
    // A row of a product by a digit is chosen, and then added.
    let of_addend = |addend: &Addend| match addend {
        Addend::Product { maps, .. } => {
            3 * (most_rows(maps) * increment.total_bits()
                + most_rows(&stage.times_digit) * operand.total_bits())
        }
        Addend::Digit { .. } | Addend::First { .. } => increment.total_bits(),
    };
    let of_residual = (rows(&stage.times_base) + 1) * 2 * stage.residual_format.total_bits();
    stage.addends.iter().map(of_addend).sum::<usize>()
        + of_residual
        + COST_OF_A_RUN * runs(&stage.select)
}

/// The places where the digit changes, row by row.
fn runs(select: &WordSelect) -> usize {
    match select {
        WordSelect::Cells(select) => Vec::from_iter(select.cells.values())
            .chunk_by(PartialEq::eq)
            .count(),
        WordSelect::Thresholds(select) => select.cuts.len(),
    }
}
