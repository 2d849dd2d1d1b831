//! The trade-off between the delay δ and the precision L, for one operation.
//!
//! A longer delay only shrinks H, so for each L the delays that work are all those from some δ on.
//! A longer head changes the grid, so precisions are tried one by one.

use crate::limits::{DEFAULT_CELLS, MAX_CELLS, MAX_DELAY};
use crate::preprocessing::Preprocessing;
use numsys_spec::Settings;

use crate::parallel::automata::Automata;
use crate::parallel::check::Proved;
use crate::parallel::grid::Ladder;
use crate::parallel::limits::{MAX_PRECISION, WORK_PER_CELL};
use crate::parallel::problem::{Divisor, Problem, Setting};
use crate::parallel::refusal::Refusal;
use crate::parallel::search;

/// A disturbance below this part of the finest cell is as good as none.
const NEGLIGIBLE: f64 = 1.0 / 8.0;

/// A delay and a precision.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Pair {
    /// δ.
    pub delay: usize,
    /// L: the fractional digits that Select reads.
    pub precision: usize,
}

/// A proved operation.
pub(crate) struct Solution {
    pub pair: Pair,
    pub proved: Proved,
    /// `None` for a product.
    pub preprocessing: Option<Preprocessing>,
}

/// The search over all pairs.
pub(crate) struct Explorer<'a> {
    setting: &'a Setting<'a>,
    /// `None` for a product.
    automata: Option<Automata<'a>>,
    settings: Settings,
    cells: usize,
    work: u64,
    /// Beyond this delay or this precision, a search gains nothing.
    ample: Pair,
}

/// The look-ups for one search: that of the default pair, a pinned one, or one more of the front.
fn budget(cells: usize) -> u64 {
    WORK_PER_CELL * cells.max(DEFAULT_CELLS as usize) as u64
}

fn problem<'a>(setting: &'a Setting, pair: Pair, rules: Option<&Preprocessing>) -> Problem<'a> {
    let divisor = rules.map(|rules| Divisor {
        d_min: rules.d_min,
        window: rules.automaton.window,
    });
    Problem {
        setting,
        delay: pair.delay,
        precision: pair.precision,
        divisor,
    }
}

impl<'a> Explorer<'a> {
    pub fn new(
        setting: &'a Setting<'a>,
        automata: Option<Automata<'a>>,
        settings: Settings,
    ) -> Result<Self, Refusal> {
        let cells = settings
            .cells
            .map_or(DEFAULT_CELLS, |cells| cells.value)
            .clamp(1, MAX_CELLS) as usize;
        let across = if setting.own.complex {
            (cells as f64).sqrt()
        } else {
            cells as f64
        };
        let negligible = NEGLIGIBLE * setting.own.modulus.high * setting.own.d_max / across;
        let rules = automata.as_ref().map(Automata::first);
        let at = |both: usize| {
            problem(
                setting,
                Pair {
                    delay: both,
                    precision: both,
                },
                rules,
            )
        };
        let error = |problem: Problem| match problem.divisor {
            Some(_) => problem.doubts(0.0).map_or(f64::MAX, |doubts| {
                doubts.from_estimate.at(setting.own.d_max.into()).high
            }),
            None => problem.tail_radius().high,
        };
        let least = |is_ample: &dyn Fn(usize) -> bool| {
            (1..MAX_PRECISION)
                .find(|&k| is_ample(k))
                .unwrap_or(MAX_PRECISION)
        };
        let delay = least(&|delay| at(delay).increment_radius() < negligible);
        let precision = least(&|precision| error(at(precision)) < negligible);
        let has_grid = |&precision: &usize| Ladder::new(at(precision)).is_some();
        let ample = Pair {
            delay: delay.max(rules.map_or(0, |rules| rules.automaton.window)),
            precision: (1..=precision)
                .rev()
                .find(has_grid)
                .ok_or(Refusal::HeadBudget)?,
        };
        Ok(Explorer {
            setting,
            automata,
            settings,
            cells,
            work: budget(cells),
            ample,
        })
    }

    fn is_winnable(&mut self, pair: Pair) -> bool {
        let rules = match self
            .automata
            .as_mut()
            .map(|automata| automata.within(pair.delay).last())
        {
            Some(None) => return false,
            best => best.flatten(),
        };
        search::is_winnable(
            &problem(self.setting, pair, rules),
            self.cells,
            &mut self.work,
        )
    }

    /// The smallest automaton that serves a pair, and then the coarsest table.
    fn solve(&mut self, pair: Pair) -> Option<Solution> {
        self.is_winnable(pair).then_some(())?;
        let candidates: Vec<_> = match &mut self.automata {
            Some(automata) => automata.within(pair.delay).iter().map(Some).collect(),
            None => vec![None],
        };
        candidates.iter().enumerate().find_map(|(index, &rules)| {
            let problem = problem(self.setting, pair, rules);
            let is_best = index + 1 == candidates.len();
            (is_best || search::is_winnable(&problem, self.cells, &mut self.work)).then_some(())?;
            let proved = search::coarsest(&problem, self.cells, &mut self.work)?;
            Some(Solution {
                pair,
                proved,
                preprocessing: rules.cloned(),
            })
        })
    }

    fn with_delay(&mut self, delay: usize) -> Option<Solution> {
        (1..=self.ample.precision).find_map(|precision| self.solve(Pair { delay, precision }))
    }

    /// The least delay for a precision, searched for from `guess`, but never below `least`.
    fn least_delay(&mut self, precision: usize, least: usize, guess: usize) -> Option<usize> {
        let ample = self.ample.delay;
        let mut works = |delay: usize| self.is_winnable(Pair { delay, precision });
        if works(guess) {
            return (least..guess)
                .rev()
                .take_while(|&delay| works(delay))
                .last()
                .or(Some(guess));
        }
        (guess + 1..=ample).find(|&delay| works(delay))
    }

    /// The least delay, and for it the least precision.
    fn default(&mut self) -> Result<Solution, Refusal> {
        self.work = budget(self.cells);
        let least = self.least_delay(self.ample.precision, 1, 1);
        let found = least
            .and_then(|least| (least..=self.ample.delay).find_map(|delay| self.with_delay(delay)));
        found.ok_or(Refusal::SelectBudget(self.cells))
    }

    /// What the spec asks for.
    pub fn choice(&mut self) -> Result<Solution, Refusal> {
        let [delay, precision] = [self.settings.delay, self.settings.precision]
            .map(|pin| pin.map(|pin| pin.value as usize));
        let in_range = delay.is_none_or(|delay| (1..=MAX_DELAY).contains(&delay))
            && precision.is_none_or(|precision| (1..=MAX_PRECISION).contains(&precision));
        let found = match (delay, precision) {
            (None, None) => return self.default(),
            _ if !in_range => None,
            (Some(delay), None) => self.with_delay(delay),
            (Some(delay), Some(precision)) => self.solve(Pair { delay, precision }),
            (None, Some(precision)) => {
                (1..=self.ample.delay).find_map(|delay| self.solve(Pair { delay, precision }))
            }
        };
        match found {
            Some(solution) => Ok(solution),
            None => Err(Refusal::Pinned {
                delay,
                precision,
                front: self.front()?,
            }),
        }
    }

    /// The proved pairs that no other beats, by ascending delay.
    pub fn front(&mut self) -> Result<Vec<Pair>, Refusal> {
        let first = self.default()?.pair;
        let mut front = vec![first];
        for precision in (1..first.precision).rev() {
            self.work = budget(self.cells);
            let guess = front[front.len() - 1].delay.max(first.delay + 1);
            if self.is_winnable(Pair {
                delay: self.ample.delay.max(guess),
                precision,
            }) && let Some(delay) = self.least_delay(precision, first.delay + 1, guess)
                && let Some(solution) = self.solve(Pair { delay, precision })
            {
                front.retain(|pair| pair.delay < delay);
                front.push(solution.pair);
            }
        }
        Ok(front)
    }
}
