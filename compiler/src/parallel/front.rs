//! The trade-off between the delay δ and the precision L, for one operation.
//!
//! A *pair* is a δ with an L, and the *front* is the proved pairs that no other beats in both. A
//! longer delay only shrinks H, so for each L the delays that work are all those from some δ on.
//! A longer head changes the grid, so precisions are tried one by one.

use numsys_spec::Settings;

use super::check::Proved;
use super::context::Context;
use super::delay_precision::DelayPrecision;
use super::grid::GridFamily;
use super::limits::{MAX_PRECISION, WORK_PER_CELL};
use super::problem::{Problem, Recurrence};
use super::refusal::ParallelRefusal;
use super::search;
use crate::budget::Budget;
use crate::limits::{DEFAULT_CELLS, MAX_CELLS, MAX_DELAY};
use crate::preprocessing::{Automata, Preprocessing};

/// An increment or an error below this part of the finest cell is as good as none.
const NEGLIGIBLE: f64 = 1.0 / 8.0;

/// A proved operation.
pub(crate) struct Solution {
    pub pair: DelayPrecision,
    pub proved: Proved,
    /// A product has none.
    pub preprocessing: Option<Preprocessing>,
}

/// The search over all pairs.
pub(crate) struct PairSearch<'a> {
    context: &'a Context<'a>,
    /// A product has none.
    automata: Option<Automata<'a>>,
    settings: Settings,
    /// The most cells of a table.
    cells: usize,
    budget: Budget,
    /// Beyond this delay or this precision, a search gains nothing.
    longest: DelayPrecision,
}

/// The look-ups for one search: that of the default pair, a pinned one, or one more of the front.
fn budget(cells: usize) -> Budget {
    Budget::of_steps(WORK_PER_CELL * cells.max(DEFAULT_CELLS as usize) as u64)
}

fn problem<'a>(
    context: &'a Context,
    DelayPrecision { delay, precision }: DelayPrecision,
    preprocessing: Option<&Preprocessing>,
) -> Problem<'a> {
    let recurrence = match preprocessing {
        None => Recurrence::Product,
        Some(preprocessing) => Recurrence::Quotient {
            d_min: preprocessing.d_min,
            window: preprocessing.automaton.window,
        },
    };
    Problem {
        context,
        recurrence,
        delay,
        precision,
    }
}

/// The delay at which the increment becomes negligible on a grid of `cells` cells, and the
/// precision at which the estimate's error does. `None` if every head is too wide.
fn longest_useful(
    context: &Context,
    preprocessing: Option<&Preprocessing>,
    cells: usize,
) -> Option<DelayPrecision> {
    let own = context.own;
    let across = match own.complex {
        true => (cells as f64).sqrt(),
        false => cells as f64,
    };
    let negligible = NEGLIGIBLE * own.modulus.high * own.d_max / across;
    // The increment depends on the delay alone, and the error on the precision alone.
    let at = |both: usize| {
        let (delay, precision) = (both, both);
        problem(context, DelayPrecision { delay, precision }, preprocessing)
    };
    let error = |problem: Problem| match (problem.recurrence, problem.estimate_errors(0.0)) {
        (Recurrence::Product, _) => problem.tail_radius().high,
        (_, Some(errors)) => errors.given_estimate.at(own.d_max.into()).high,
        (_, None) => f64::MAX,
    };
    let least = |size: &dyn Fn(usize) -> f64| {
        let found = (1..MAX_PRECISION).find(|&k| size(k) < negligible);
        found.unwrap_or(MAX_PRECISION)
    };
    let delay = least(&|delay| at(delay).increment_radius());
    let mut precisions = 1..=least(&|precision| error(at(precision)));
    Some(DelayPrecision {
        delay: delay.max(preprocessing.map_or(0, |first| first.automaton.window)),
        precision: precisions.rfind(|&precision| GridFamily::new(at(precision)).is_some())?,
    })
}

impl<'a> PairSearch<'a> {
    pub fn new(
        context: &'a Context<'a>,
        automata: Option<Automata<'a>>,
        settings: Settings,
    ) -> Result<Self, ParallelRefusal> {
        let cells = settings.cells.map_or(DEFAULT_CELLS, |cells| cells.value);
        let cells = cells.clamp(1, MAX_CELLS) as usize;
        let shortest = automata.as_ref().and_then(Automata::first);
        Ok(PairSearch {
            longest: longest_useful(context, shortest, cells).ok_or(ParallelRefusal::HeadBudget)?,
            context,
            automata,
            settings,
            cells,
            budget: budget(cells),
        })
    }

    /// Whether the finest grid seems to have a Select, with the best automaton for the delay.
    fn is_winnable(&mut self, pair: DelayPrecision) -> bool {
        let preprocessing = match &mut self.automata {
            None => None,
            Some(automata) => match automata.within(pair.delay).last() {
                None => return false,
                best => best,
            },
        };
        let problem = problem(self.context, pair, preprocessing);
        search::is_winnable(&problem, self.cells, &self.budget)
    }

    /// The smallest automaton that serves a pair, and then the coarsest table.
    fn solve(&mut self, pair: DelayPrecision) -> Option<Solution> {
        if !self.is_winnable(pair) {
            return None;
        }
        let candidates: Vec<_> = match &mut self.automata {
            Some(automata) => automata.within(pair.delay).iter().map(Some).collect(),
            None => vec![None],
        };
        for (index, &preprocessing) in candidates.iter().enumerate() {
            let problem = problem(self.context, pair, preprocessing);
            let is_best = index + 1 == candidates.len();
            if (is_best || search::is_winnable(&problem, self.cells, &self.budget))
                && let Some(proved) = search::coarsest(&problem, self.cells, &self.budget)
            {
                return Some(Solution {
                    pair,
                    proved,
                    preprocessing: preprocessing.cloned(),
                });
            }
        }
        None
    }

    /// The solution with the least precision for a delay.
    fn with_delay(&mut self, delay: usize) -> Option<Solution> {
        let mut precisions = 1..=self.longest.precision;
        precisions.find_map(|precision| self.solve(DelayPrecision { delay, precision }))
    }

    /// The least delay for a precision, searched for from `guess`, but never below `least`.
    fn least_delay(&mut self, precision: usize, least: usize, guess: usize) -> Option<usize> {
        let longest = self.longest.delay;
        let mut works = |delay: usize| self.is_winnable(DelayPrecision { delay, precision });
        if works(guess) {
            let shorter = (least..guess).rev().take_while(|&delay| works(delay));
            return Some(shorter.last().unwrap_or(guess));
        }
        (guess + 1..=longest).find(|&delay| works(delay))
    }

    /// The least delay, and for it the least precision.
    fn first_of_front(&mut self) -> Result<Solution, ParallelRefusal> {
        self.budget = budget(self.cells);
        let least = self.least_delay(self.longest.precision, 1, 1);
        least
            .and_then(|least| (least..=self.longest.delay).find_map(|delay| self.with_delay(delay)))
            .ok_or(ParallelRefusal::SelectBudget { cells: self.cells })
    }

    /// The solution for what the spec pins. What it leaves open is made as small as it can be.
    pub fn as_specified(&mut self) -> Result<Solution, ParallelRefusal> {
        let [delay, precision] = [self.settings.delay, self.settings.precision]
            .map(|pin| pin.map(|pin| pin.value as usize));
        let in_range = delay.is_none_or(|delay| (1..=MAX_DELAY).contains(&delay))
            && precision.is_none_or(|precision| (1..=MAX_PRECISION).contains(&precision));
        let found = match (delay, precision) {
            (None, None) => return self.first_of_front(),
            _ if !in_range => None,
            (Some(delay), None) => self.with_delay(delay),
            (Some(delay), Some(precision)) => self.solve(DelayPrecision { delay, precision }),
            (None, Some(precision)) => (1..=self.longest.delay)
                .find_map(|delay| self.solve(DelayPrecision { delay, precision })),
        };
        match found {
            Some(solution) => Ok(solution),
            None => Err(ParallelRefusal::Pinned {
                delay,
                precision,
                front: self.front()?,
            }),
        }
    }

    /// The proved pairs that no other beats, by ascending delay.
    pub fn front(&mut self) -> Result<Vec<DelayPrecision>, ParallelRefusal> {
        let first = self.first_of_front()?.pair;
        let mut front = vec![first];
        for precision in (1..first.precision).rev() {
            self.budget = budget(self.cells);
            let least = first.delay + 1;
            let guess = front[front.len() - 1].delay.max(least);
            let easiest = DelayPrecision {
                delay: self.longest.delay.max(guess),
                precision,
            };
            if self.is_winnable(easiest)
                && let Some(delay) = self.least_delay(precision, least, guess)
                && let Some(solution) = self.solve(DelayPrecision { delay, precision })
            {
                front.retain(|pair| pair.delay < delay);
                front.push(solution.pair);
            }
        }
        Ok(front)
    }
}
