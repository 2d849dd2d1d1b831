//! The digits that an estimate of the residual settles, in O(M(n) log n) time for n digits.
//!
//! The first half of an estimate's bits settles about half the digits, and the rest follow from what
//! those leave. Only where W is very near the border between two digits are all its bits needed at once.

use alloc::vec::Vec;

use dashu_int::IBig;

use super::estimate::{Estimate, bits_lost};
use crate::Error;
use crate::big::{Factor, Vector};
use crate::convert::Converter;
use crate::convert::back_link::BackLink;
use crate::convert::region::{MARGIN_BITS, POINT_BITS, Region, point};
use crate::convert::residuals::LEADING_PLACES;
use crate::value::{Arithmetic, Float, is_negative, log2};

/// An estimate of up to this accuracy is stepped a digit at a time.
const STEPPED_BITS: usize = 2048;
/// A longer one is stepped for at least this many digits, to repay the update after them.
const LEAST_STEPS: usize = 32;
/// The most strings that are followed at once.
const MAX_CANDIDATES: usize = 1 << 10;

/// What determines the next digit.
pub(in crate::convert) enum Rule {
    /// It is ⌊βW⌋. This has the index of each digit, by its value.
    Greedy(Vec<u8>),
    /// It is the one that leaves βW in T.
    Within(Region),
}

/// The recurrence W ← βW − a, on the bits of one estimate.
struct Steps<'a> {
    arithmetic: Arithmetic<'a>,
    start: &'a Estimate,
    /// β, with no trailing zeros, so that an integer base costs a short product.
    base: Factor,
    /// The steps after which the error is still below 2^−[`POINT_BITS`].
    most: usize,
    /// It may stop after this many digits.
    enough: usize,
}

/// A string that may yet be continued to the value.
struct Candidate {
    residual: Vector,
    /// Its digit at the place `enough`, and all before it, are those of every candidate that has the
    /// same number here.
    branch: usize,
}

impl Rule {
    pub fn of(arithmetic: Arithmetic<'_>) -> Rule {
        let plan = arithmetic.plan;
        if !plan.conversion.is_greedy {
            return Rule::any(arithmetic);
        }
        let mut ranked = alloc::vec![0; plan.digits.len()];
        for (index, digit) in plan.frame.digits.iter().enumerate() {
            ranked[digit.0 as usize] = index as u8;
        }
        Rule::Greedy(ranked)
    }

    /// Allows any digits, even where there are greedy ones.
    pub fn any(arithmetic: Arithmetic<'_>) -> Rule {
        Rule::Within(Region::new(arithmetic))
    }

    pub fn is_greedy(&self) -> bool {
        matches!(self, Rule::Greedy(_))
    }

    /// The first W is below 2^−this, and then smaller by the [`leading_places`](Self::leading_places).
    /// Unless the digits are greedy, it must be within the margin of the region.
    pub(super) fn start_bits(&self, arithmetic: Arithmetic<'_>) -> i32 {
        match self {
            Rule::Greedy(_) => 0,
            Rule::Within(_) => MARGIN_BITS + 1 + (-log2(arithmetic.tail_bound())).max(0.0) as i32,
        }
    }

    pub(super) fn leading_places(&self) -> usize {
        match self {
            Rule::Greedy(_) => 0,
            Rule::Within(_) => LEADING_PLACES,
        }
    }

    /// An exponent at which a value of this size has an expansion, if it has one at any.
    pub fn first_exponent(&self, arithmetic: Arithmetic<'_>, size: &Float) -> i64 {
        let least = Converter::least_exponent(arithmetic, size, self.start_bits(arithmetic));
        least + self.leading_places() as i64
    }

    /// Appends the digits that every residual within the error of `estimate` has.
    ///
    /// It fails if none of those residuals has any expansion.
    pub(super) fn settle(
        &self,
        arithmetic: Arithmetic<'_>,
        mut estimate: Estimate,
        digits: &mut Vec<u8>,
    ) -> Result<(), Error> {
        while estimate.accuracy > STEPPED_BITS {
            let given = digits.len();
            self.settle(arithmetic, estimate.halved(), digits)?;
            if digits.len() == given {
                self.step(Steps::new(arithmetic, &estimate, LEAST_STEPS), digits)?;
            }
            if digits.len() == given {
                return Ok(());
            }
            estimate = estimate.after(arithmetic, &digits[given..]);
        }
        self.step(Steps::new(arithmetic, &estimate, usize::MAX), digits)
    }

    fn step(&self, steps: Steps<'_>, digits: &mut Vec<u8>) -> Result<(), Error> {
        match self {
            Rule::Greedy(ranked) => steps.greedily(ranked, digits),
            Rule::Within(region) => steps.within(region, digits)?,
        }
        Ok(())
    }
}

impl<'a> Steps<'a> {
    fn new(arithmetic: Arithmetic<'a>, start: &'a Estimate, enough: usize) -> Self {
        let spare = (start.accuracy).saturating_sub(POINT_BITS + bits_lost(arithmetic, 0));
        let base = arithmetic.numbers.fixed_power(1, start.bits());
        Steps {
            arithmetic,
            start,
            base: Factor::new(base, start.bits()),
            most: ((spare as f64 / arithmetic.digit_bits()) as usize).saturating_sub(1),
            enough,
        }
    }

    fn times_base(&self, residual: &Vector) -> Vector {
        (self.arithmetic.numbers.plane).apply(&self.base, residual, 0)
    }

    /// The true residual is not negative, and leaves no more than the largest digit can follow. So only
    /// the borders between two digits are in doubt.
    fn greedily(&self, ranked: &[u8], digits: &mut Vec<u8>) {
        let (bits, largest) = (self.start.bits(), ranked.len() - 1);
        let floor = |scaled: IBig| match is_negative(&scaled) {
            true => 0,
            false => usize::try_from(scaled >> bits).map_or(largest, |whole| whole.min(largest)),
        };
        let (digit_bits, slack) = (
            self.arithmetic.digit_bits(),
            bits_lost(self.arithmetic, 0) + 1,
        );
        let mut residual = self.start.value.clone();
        for place in 1..=self.most.min(self.enough) {
            residual = self.times_base(&residual);
            let scaled = &mut residual.0[0];
            let lost = (place as f64 * digit_bits) as usize + slack;
            let error = IBig::ONE << (bits - self.start.accuracy + lost);
            let digit = floor(&*scaled - &error);
            if digit != floor(&*scaled + error) {
                return;
            }
            *scaled -= IBig::from(digit) << bits;
            digits.push(ranked[digit]);
        }
    }

    /// Follows every string whose residual stays in `region`, and gives the digits that all start with.
    fn within(&self, region: &Region, digits: &mut Vec<u8>) -> Result<(), Error> {
        let (plan, bits) = (self.arithmetic.plan, self.start.bits());
        let numbers = self.arithmetic.numbers;
        let value = |index: usize| numbers.fixed(&numbers.digit(index as u8), bits);
        let values: Vec<Vector> = (0..plan.digits.len()).map(value).collect();
        // Two strings then have the same estimate only if they have the same value.
        let is_exact = numbers.is_lattice();
        let mut candidates = alloc::vec![Candidate {
            residual: self.start.value.clone(),
            branch: 0,
        }];
        let mut links: Vec<Vec<BackLink>> = Vec::new();
        while links.len() < self.most && candidates.len() <= MAX_CANDIDATES {
            let (mut next, mut place) = (Vec::<Candidate>::new(), Vec::new());
            for (from, candidate) in candidates.iter().enumerate() {
                let scaled = self.times_base(&candidate.residual);
                for digit in region.digits_for(point(plan, &scaled.truncated(bits - POINT_BITS))) {
                    let mut residual = scaled.clone();
                    residual -= &values[usize::from(digit)];
                    if is_exact && next.iter().any(|other| other.residual == residual) {
                        continue;
                    }
                    let branch = match links.len() < self.enough {
                        true => next.len(),
                        false => candidate.branch,
                    };
                    next.push(Candidate { residual, branch });
                    place.push(BackLink::new(from, digit.into()));
                }
            }
            let branch = next.first().ok_or(Error::NoExpansion)?.branch;
            candidates = next;
            links.push(place);
            if links.len() >= self.enough && candidates.iter().all(|each| each.branch == branch) {
                break;
            }
        }
        digits.extend(BackLink::shared_start(&links));
        Ok(())
    }
}
