//! From one recipe for addition to the four circuits of a plan, each of them proved.
//!
//! A negated digit, or a product of two digits, need not be a digit. It is spelt as a short word of
//! inner digits, each place of those words forms a string, and the adder sums the strings.

use std::cell::RefCell;

use numsys_algebra::Element;
use numsys_plan::parallel::{Circuit, Role, Tap};
use numsys_spec::System;

use super::builder::{Builder, Built};
use super::identity::{Claim, Term};
use super::powers::{Power, powers};
use super::proof::Prover;
use super::recipe::Pass;
use super::words::{self, Column, Place, WordLimits};
use crate::parallel::basis::{IntegerBasis, LinearMap};
use crate::parallel::limits::MAX_TERM_DISTANCE;
use crate::parallel::point::{Point, negated};

/// A circuit's two inputs, each at the circuit's own position.
pub(super) const INPUTS: [Tap; 2] = [Tap { wire: 0, offset: 0 }, Tap { wire: 1, offset: 0 }];

/// The proved circuits of a system, as in a [`ParallelPlan`](numsys_plan::parallel::ParallelPlan).
#[derive(Clone, Debug)]
pub(crate) struct Circuits {
    /// The inner alphabet, which starts with the system's own.
    pub inner: Vec<Element>,
    pub add: Circuit,
    pub subtract: Circuit,
    pub times: Circuit,
    pub negated_times: Circuit,
    /// The most sums that decide one carry.
    pub carry_window: usize,
}

/// Values that must be added but need not be inner digits, with the word of each.
struct Spelling {
    values: Vec<Point>,
    columns: Vec<Column>,
}

/// What the circuits other than that of a + b have to spell.
pub(super) struct Words {
    products: Spelling,
    negated_products: Spelling,
    negated_digits: Spelling,
}

/// A system in integer coordinates, for which circuits are built and proved.
pub(super) struct Assembler<'a> {
    system: &'a System,
    base: &'a Element,
    pub basis: &'a IntegerBasis,
    /// The system's own digits.
    pub digits: Vec<Point>,
    /// x·y for each two of them.
    pub products: Vec<Point>,
    pub powers: Vec<Power>,
    /// What its provers have proved so far.
    proved: RefCell<Vec<Claim>>,
}

impl<'a> Assembler<'a> {
    /// `None` if a coordinate is too large.
    pub fn new(system: &'a System, basis: &'a IntegerBasis) -> Option<Self> {
        let base = system.algebraic_base()?;
        let values = || system.digits.iter().map(|digit| &digit.value);
        let digits = basis.points(values())?;
        let mut products = Vec::new();
        for x in values() {
            let times_x = basis.multiplication(x)?;
            for y in &digits {
                products.push(times_x.apply(y)?);
            }
        }
        Some(Assembler {
            system,
            base,
            basis,
            digits,
            products,
            powers: powers(basis, base),
            proved: RefCell::default(),
        })
    }

    /// The circuit of a + b, not yet proved.
    pub fn adder(&self, inner: &[Point], recipe: &[Pass]) -> Option<Built> {
        let mut builder = Builder::new([inner.len(); 2], self.system.zero);
        builder.add(recipe, Term::new(INPUTS[0], inner), INPUTS[1])?;
        Some(builder.finish())
    }

    pub fn prover<'b>(&'b self, inner: &'b [Point]) -> Prover<'b> {
        Prover {
            basis: self.basis,
            base: self.base,
            inner,
            zero: self.system.zero,
            proved: &self.proved,
        }
    }

    /// The words on `inner`, if they are within `limits`.
    pub fn words(&self, inner: &[Point], limits: WordLimits) -> Option<Words> {
        let places = self.places(inner);
        let spelling = |values: Vec<Point>| {
            let columns = words::spell(&places, &values, limits)?;
            Some(Spelling { values, columns })
        };
        Some(Words {
            products: spelling(self.products.clone())?,
            negated_products: spelling(negated(&self.products))?,
            negated_digits: spelling(negated(inner))?,
        })
    }

    /// The four circuits that a recipe gives, if they are within the budgets and proved.
    pub fn circuits(&self, inner: &[Point], recipe: &[Pass], words: &Words) -> Option<Circuits> {
        let spelt = |symbols: usize, read: &[Tap], spelling: &Spelling| {
            self.sum_of_words(inner, recipe, symbols, read, spelling)
        };
        let times = spelt(self.digits.len(), &INPUTS, &words.products)?;
        let negated_times = spelt(self.digits.len(), &INPUTS, &words.negated_products)?;
        let subtract = spelt(inner.len(), &INPUTS[1..], &words.negated_digits)?;
        let add = self.adder(inner, recipe)?;
        if !self
            .prover(inner)
            .proves(&add.circuit, &add.identities, &INPUTS)
        {
            return None;
        }
        let windows = recipe.iter().map(|pass| match pass {
            Pass::Add { .. } => 0,
            Pass::Carry(rule) => rule.window.len(),
        });
        Some(Circuits {
            inner: inner
                .iter()
                .map(|point| self.basis.element(point))
                .collect(),
            add: add.circuit,
            subtract,
            times,
            negated_times,
            carry_window: windows.max().unwrap_or(0),
        })
    }

    /// The places that a word may use: that of the units, and then outward on both sides.
    fn places(&self, inner: &[Point]) -> Vec<Place> {
        let mut places = vec![Place {
            exponent: 0,
            values: inner.iter().cloned().map(Some).collect(),
        }];
        for power in self.powers.iter().take(MAX_TERM_DISTANCE) {
            let place = |sign: isize, weight: &LinearMap| Place {
                exponent: sign * power.stride as isize,
                values: inner.iter().map(|digit| weight.apply(digit)).collect(),
            };
            places.extend([place(1, &power.times), place(-1, &power.over)]);
        }
        places
    }

    /// A proved circuit whose inputs have `symbols` symbols each. At each position, those of the
    /// inputs `read` choose one of `values`. The output is the sum of these and of any other input.
    fn sum_of_words(
        &self,
        inner: &[Point],
        recipe: &[Pass],
        symbols: usize,
        read: &[Tap],
        Spelling { values, columns }: &Spelling,
    ) -> Option<Circuit> {
        let mut builder = Builder::new([symbols; 2], self.system.zero);
        let mut terms = Vec::new();
        for column in columns {
            let term =
                (builder.wiring).lookup(Role::Term, read, inner.len(), column.digits.clone());
            terms.push(term.shifted(column.exponent));
        }
        let unread = INPUTS.into_iter().filter(|input| !read.contains(input));
        let operands = Vec::from_iter(unread.chain(terms.iter().copied()));
        let mut sum = Term::new(operands[0], inner);
        for &operand in &operands[1..] {
            sum = builder.add(recipe, sum, operand)?;
        }
        let (built, prover) = (builder.finish(), self.prover(inner));
        let is_proved = prover.spells(&built.circuit, read, &terms, values)
            && prover.proves(&built.circuit, &built.identities, &operands);
        is_proved.then_some(built.circuit)
    }
}
