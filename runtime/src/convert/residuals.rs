//! The graph of exact residuals, W → βW − a, and the search in it for digits that end or repeat.
//!
//! A path to 0 is a finite expansion, and a path into a cycle is an eventually periodic one. All residuals
//! have one denominator, and must stay near T. Where β is a Pisot number or spans a lattice, that leaves
//! finitely many. A search that has visited them all proves that there is no such path.

use alloc::collections::{BTreeMap, BTreeSet};
use alloc::vec::Vec;

use dashu_int::IBig;
use dashu_int::ops::BitTest;
use smallvec::SmallVec;

use super::determined::Rule;
use super::region::{POINT_BITS, complex, point};
use super::{Effort, finite, from_below};
use crate::Error;
use crate::big::{Basis, Fraction, Vector};
use crate::value::{
    AlgebraicArithmetic, SIGN_BITS, common_multiple, divided, is_negative, reduced,
};

/// The places that a string may have before those that the size of its value calls for.
pub(super) const LEADING_PLACES: usize = 32;
/// The most values of such leading digits that are followed.
const MAX_LEADING_STATES: usize = 1 << 12;
/// Where a conjugate of β may expand, a residual is dropped once it is this many bits longer than the first.
const SPARE_BITS: usize = 10;
/// A residual counts as one more state for each this many bits that it has.
const BITS_PER_STATE: usize = 512;
/// Nearer than this to an integer, a rounded βW does not show its greedy digit.
const DOUBT: f64 = 1e-9;

/// What a search looks for.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Goal {
    /// Digits that end.
    End,
    /// Digits that end or repeat.
    Repeat,
}

/// Digits, of which the last `period` repeat for ever. With a period of 0, zeros follow.
pub(super) struct Tail {
    pub digits: Vec<u8>,
    pub period: usize,
}

pub(super) struct Residuals<'a> {
    arithmetic: AlgebraicArithmetic<'a>,
    rule: &'a Rule,
    /// The first residual and the digits, over the denominator of all residuals.
    first: Vector,
    digits: Vec<Vector>,
    basis: Basis,
    /// The bits beyond which a residual is dropped.
    longest: usize,
    /// Whether every residual that was dropped is known to have no digits that end or repeat.
    is_exhaustive: bool,
}

/// A residual on the path of the search.
struct Visit {
    /// The digit that led to it.
    digit: u8,
    /// What may follow it and has not been tried, the most promising last.
    untried: Vec<Step>,
}

struct Step {
    digit: u8,
    residual: Vector,
}

/// What `digits` leave of `value`·β^−`exponent`, in units of the last and in lowest terms.
pub(super) fn after(
    arithmetic: AlgebraicArithmetic<'_>,
    value: &Fraction,
    exponent: i64,
    digits: &[u8],
) -> Fraction {
    let scaled = arithmetic.shifted_exactly(value, digits.len() as i128 - i128::from(exponent));
    reduced(scaled.minus(arithmetic.numbers.word(digits)))
}

/// `error`, unless it says that no string exists where a string with more leading places might.
pub(super) fn qualified(arithmetic: AlgebraicArithmetic<'_>, rule: &Rule, error: Error) -> Error {
    let denies = matches!(
        error,
        Error::NoExpansion | Error::Endless | Error::NotPeriodic
    );
    match denies && !rule.is_greedy() && !leading_places_suffice(arithmetic, rule) {
        true => Error::SearchLimit,
        false => error,
    }
}

/// While a value is too small to count, its residuals are those of 0. If all of those are reached within
/// [`LEADING_PLACES`], then more places make no string possible.
fn leading_places_suffice(arithmetic: AlgebraicArithmetic<'_>, rule: &Rule) -> bool {
    let zero = arithmetic.rational(IBig::ZERO, IBig::ONE);
    let mut graph = Residuals::new(arithmetic, rule, &zero);
    let mut seen = BTreeSet::from([graph.first.0.clone()]);
    let mut latest = alloc::vec![graph.first.clone()];
    for _ in 0..LEADING_PLACES {
        // Here the value may make up for a denominator, so no residual may be dropped for one.
        if latest
            .iter()
            .any(|residual| graph.times_base(residual).is_none())
        {
            return false;
        }
        let steps = latest.iter().flat_map(|residual| graph.steps(residual));
        let residuals = steps.map(|step| step.residual);
        latest = residuals
            .filter(|next| seen.insert(next.0.clone()))
            .collect();
        if latest.is_empty() || seen.len() > MAX_LEADING_STATES {
            break;
        }
    }
    latest.is_empty() && graph.is_exhaustive
}

impl Tail {
    pub fn finite(digits: Vec<u8>) -> Tail {
        Tail { digits, period: 0 }
    }
}

impl<'a> Residuals<'a> {
    pub fn new(arithmetic: AlgebraicArithmetic<'a>, rule: &'a Rule, first: &Fraction) -> Self {
        let (plan, numbers) = (arithmetic.plan, arithmetic.numbers);
        let denominator = common_multiple(first.denominator.clone(), &numbers.digit_denominator);
        let denominator = denominator * finite::base_index(arithmetic);
        let scale = &denominator / &numbers.digit_denominator;
        let digits: Vec<Vector> = (numbers.digits.iter())
            .map(|digit| digit.clone().scaled(&scale))
            .collect();
        let first = first.over(&denominator).expect("it is a multiple");
        let bits = digits.iter().chain([&first]).map(Vector::bits).max();
        let bits = bits.unwrap_or(0).max(denominator.bit_len()) + SPARE_BITS;
        let is_bounded = plan.conversion.contraction.is_some() || numbers.exact.degree() == 1;
        Residuals {
            arithmetic,
            rule,
            first,
            digits,
            basis: numbers.basis(denominator, bits + POINT_BITS, POINT_BITS),
            longest: if is_bounded { usize::MAX } else { bits },
            is_exhaustive: true,
        }
    }

    /// The digits from the first residual on, by a depth-first search.
    pub fn tail(mut self, goal: Goal, effort: Effort) -> Result<Tail, Error> {
        let first = Step {
            digit: 0,
            residual: self.first.clone(),
        };
        let (mut next, mut work_left) = (Some(first), effort.residuals());
        // The depth at which each residual was visited, and the visit's number.
        let mut seen = BTreeMap::<SmallVec<[IBig; 2]>, (u32, u32)>::new();
        let (mut path, mut numbers) = (Vec::<Visit>::new(), Vec::new());
        while let Some(Step { digit, residual }) = next {
            let digits = |path: &[Visit]| {
                let digits = path.iter().map(|visit| visit.digit).chain([digit]);
                digits.skip(1).collect()
            };
            match seen.get(&residual.0) {
                _ if residual.is_zero() => return Ok(Tail::finite(digits(&path))),
                Some(&(depth, number)) => {
                    if goal == Goal::Repeat && numbers.get(depth as usize) == Some(&number) {
                        return Ok(Tail {
                            digits: digits(&path),
                            period: path.len() - depth as usize,
                        });
                    }
                }
                None => {
                    let work = 1 + residual.bits() / BITS_PER_STATE;
                    work_left = work_left.checked_sub(work).ok_or(Error::SearchLimit)?;
                    let (untried, number) = (self.steps(&residual), seen.len() as u32);
                    seen.insert(residual.0, (path.len() as u32, number));
                    path.push(Visit { digit, untried });
                    numbers.push(number);
                }
            }
            next = None;
            while let (None, Some(visit)) = (&next, path.last_mut()) {
                next = visit.untried.pop();
                if next.is_none() {
                    path.pop();
                    numbers.pop();
                } else if visit.untried.is_empty() {
                    visit.untried = Vec::new();
                }
            }
        }
        Err(match goal {
            _ if !self.is_exhaustive => Error::SearchLimit,
            Goal::End => Error::Endless,
            Goal::Repeat => Error::NotPeriodic,
        })
    }

    /// The greedy digit of the first residual, and whether it leaves 0.
    pub fn greedy_step(&self) -> (u8, bool) {
        let Rule::Greedy(ranked) = self.rule else {
            unreachable!("only greedy digits come one at a time");
        };
        let numbers = self.arithmetic.numbers;
        // β's denominator need not divide this residual, so the digits take it instead.
        let scaled = numbers.exact.mul(&numbers.base.numerator, &self.first);
        let rest = |digit: u8| {
            let mut rest = scaled.clone();
            rest -= &(self.digits[usize::from(digit)].clone()).scaled(&numbers.base.denominator);
            rest
        };
        let digit = ranked[ranked.partition_point(|&digit| !self.is_negative(rest(digit))) - 1];
        (digit, rest(digit).is_zero())
    }

    fn is_negative(&self, numerator: Vector) -> bool {
        let denominator = IBig::ONE;
        let value = (self.arithmetic).float(
            &Fraction {
                numerator,
                denominator,
            },
            SIGN_BITS,
        );
        value.is_some_and(|value| is_negative(&value.mantissa.0[0]))
    }

    /// βW, unless it needs a larger denominator.
    fn times_base(&self, residual: &Vector) -> Option<Vector> {
        let numbers = self.arithmetic.numbers;
        let scaled = numbers.exact.mul(&numbers.base.numerator, residual);
        divided(scaled, &numbers.base.denominator)
    }

    /// What may follow `residual`, the most promising last.
    fn steps(&mut self, residual: &Vector) -> Vec<Step> {
        let (plan, numbers) = (self.arithmetic.plan, self.arithmetic.numbers);
        let scaled = self.times_base(residual);
        let Some(scaled) = scaled.filter(|_| residual.bits() <= self.longest) else {
            // In a base p/q, a sum Σ aₖ(q/p)ᵏ that ends or repeats has no factor of q in its denominator.
            self.is_exhaustive &= numbers.exact.degree() == 1;
            return Vec::new();
        };
        let rounded = point(
            plan,
            &numbers.evaluate(&self.basis, &scaled).fixed(POINT_BITS),
        );
        let step = |digit: u8| {
            let mut residual = scaled.clone();
            residual -= &self.digits[usize::from(digit)];
            Step { digit, residual }
        };
        let mut steps: Vec<Step> = match self.rule {
            Rule::Within(region) => region.digits_for(rounded).map(step).collect(),
            Rule::Greedy(ranked) => {
                let whole = ((rounded.re + DOUBT) as usize).min(ranked.len() - 1);
                let upper = step(ranked[whole]);
                let is_in_doubt = rounded.re - (whole as f64) < DOUBT;
                return match is_in_doubt && self.is_negative(upper.residual.clone()) {
                    true => alloc::vec![step(ranked[whole - 1])],
                    false => alloc::vec![upper],
                };
            }
        };
        let rest =
            |step: &Step| (rounded - complex(plan.digits[usize::from(step.digit)])).norm_sqr();
        match plan.conversion.contraction {
            Some(_) => steps.sort_by(|a, b| rest(b).total_cmp(&rest(a))),
            None => steps.sort_by_cached_key(|step| -from_below::size(&step.residual.0)),
        }
        steps
    }
}
