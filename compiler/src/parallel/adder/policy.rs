//! How a search narrows the carries of each window, and how it learns from words on which it fails.
//!
//! A greedy choice can leave two carries for ever on a periodic word. Such a word can still *settle*
//! on one carry at each place if from every carry of its sets some path of options leads
//! into one cycle of the word's own period. A repair goes back to the longest windows for which that
//! holds, and from there on demands a step along those paths of every choice.

use std::collections::{BTreeSet, HashMap};

use super::carries::{COVER_WORK, Carries, CarrySet, Preference, members};
use crate::budget::Budget;
use crate::parallel::limits::MAX_LONG_WINDOW;

/// All that the choice of a window's set depends on.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Case {
    /// The length of the window.
    pub length: usize,
    /// Its first sum.
    pub sum: usize,
    /// The set of the window without its last sum.
    pub allowed: CarrySet,
    /// The set of the window without its first sum.
    pub arriving: CarrySet,
}

/// Why a search ends without a rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Failure {
    /// Some periodic word has no repair even from the start, so no other preference is worth a try.
    Hopeless,
    /// The budget is spent, or the repairs contradict each other. Other choices may succeed.
    GaveUp,
}

/// A set for each place of a periodic word. The first place follows the last.
type Sets = Vec<CarrySet>;

/// A preference, with the demands of the repairs so far.
pub(super) struct Policy<'a> {
    pub carries: &'a Carries<'a>,
    preference: Preference,
    /// The work left for this attempt, and for all attempts.
    own_budget: Budget,
    budget: &'a Budget,
    /// The sets of which a choice must hold one member each.
    demands: HashMap<Case, BTreeSet<CarrySet>>,
    choices: HashMap<Case, CarrySet>,
}

impl<'a> Policy<'a> {
    /// One that may take `steps` of `budget`.
    pub fn new(
        carries: &'a Carries<'a>,
        preference: Preference,
        steps: u64,
        budget: &'a Budget,
    ) -> Self {
        Policy {
            carries,
            preference,
            own_budget: Budget::of_steps(steps),
            budget,
            demands: HashMap::new(),
            choices: HashMap::new(),
        }
    }

    pub fn spend(&self, steps: usize) -> Result<(), Failure> {
        let spent = self.own_budget.spend(steps).and(self.budget.spend(steps));
        spent.ok_or(Failure::GaveUp)
    }

    /// The set of a window.
    pub fn choose(&mut self, case: Case) -> Result<CarrySet, Failure> {
        if case.allowed.is_power_of_two() {
            return Ok(case.allowed);
        }
        self.spend(1)?;
        if let Some(&set) = self.choices.get(&case) {
            return Ok(set);
        }
        let mut needs = self.carries.needs(case.sum, case.allowed, case.arriving);
        needs.extend(self.demands.get(&case).into_iter().flatten());
        self.spend(COVER_WORK * needs.len())?;
        let set = self.carries.cover(self.preference, needs);
        self.choices.insert(case, set);
        Ok(set)
    }

    /// Makes the word that repeats `period` settle, and tells whether that took a repair.
    pub fn settle(&mut self, period: &[usize]) -> Result<bool, Failure> {
        let mut history = vec![vec![self.carries.all(); period.len()]];
        while let Some(sets) = history.last().filter(|_| history.len() <= MAX_LONG_WINDOW) {
            if self.is_settled(period, sets) {
                return Ok(false);
            }
            let cases = cases(period, history.len(), sets);
            history.push(
                cases
                    .map(|case| self.choose(case))
                    .collect::<Result<_, _>>()?,
            );
        }
        let mut failure = Failure::Hopeless;
        for (length, sets) in history.iter().enumerate().rev() {
            // Of equal sets, the earliest leave the shortest window.
            if length > 0 && history[length - 1] == *sets {
                continue;
            }
            let Some(rings) = self.best_rings(period, sets)? else {
                continue;
            };
            if self.demand(period, length, sets.clone(), &rings)? {
                return Ok(true);
            }
            failure = Failure::GaveUp;
        }
        Err(failure)
    }

    /// Whether each place has one carry, which must be 0 in the word of zeros.
    fn is_settled(&self, period: &[usize], sets: &Sets) -> bool {
        match period.iter().all(|&sum| sum == self.carries.zero_sum()) {
            true => sets.iter().all(|&set| set == self.carries.none()),
            false => sets.iter().all(|set| set.is_power_of_two()),
        }
    }

    /// The rings of the cycle that all of `sets` reach soonest, if they all reach one.
    fn best_rings(&self, period: &[usize], sets: &Sets) -> Result<Option<Vec<Sets>>, Failure> {
        let carries: u32 = sets.iter().map(|set| set.count_ones()).sum();
        self.spend((carries * sets[0].count_ones()) as usize)?;
        let cycles = members(sets[0]).filter_map(|start| self.cycle(period, sets, start));
        let cycles = cycles.filter(|cycle| self.is_settled(period, cycle));
        let rings = cycles.filter_map(|cycle| self.rings(period, sets, cycle));
        Ok(rings.min_by_key(Vec::len))
    }

    /// One carry of each set, `start` at the first place, each an option given the next.
    fn cycle(&self, period: &[usize], sets: &Sets, start: usize) -> Option<Sets> {
        let mut reached: Sets = vec![1 << start; period.len() + 1];
        for (place, &sum) in period.iter().enumerate().rev() {
            let needs = self.carries.needs(sum, sets[place], reached[place + 1]);
            reached[place] = needs.iter().fold(0, |all, need| all | need);
        }
        let mut cycle: Sets = vec![reached[0] & 1 << start];
        for (place, &sum) in period.iter().enumerate() {
            let served = self.carries.served(sum, cycle[place], reached[place + 1]);
            cycle.push(1 << members(served).next()?);
        }
        cycle.pop();
        Some(cycle)
    }

    /// For each d, the carries that reach `cycle` within d places. `None` unless all of `sets` do.
    fn rings(&self, period: &[usize], sets: &Sets, cycle: Sets) -> Option<Vec<Sets>> {
        let mut rings = vec![cycle];
        while let Some(ring) = rings.last().filter(|&ring| ring != sets) {
            let served = |place: usize| {
                let before = (place + period.len() - 1) % period.len();
                self.carries
                    .served(period[before], ring[before], sets[place])
            };
            let wider = Vec::from_iter((0..period.len()).map(served));
            if wider == *ring {
                return None;
            }
            rings.push(wider);
        }
        Some(rings)
    }

    /// Demands, of the windows longer than `length`, an option in a smaller ring for each arriving
    /// carry. Tells whether any of those demands is new.
    fn demand(
        &mut self,
        period: &[usize],
        length: usize,
        mut sets: Sets,
        rings: &[Sets],
    ) -> Result<bool, Failure> {
        let mut is_new = false;
        for length in length + 1..=MAX_LONG_WINDOW {
            if self.is_settled(period, &sets) {
                break;
            }
            let mut narrower = Vec::new();
            for (place, case) in cases(period, length, &sets).enumerate() {
                let needs = self.carries.needs(case.sum, case.allowed, case.arriving);
                self.spend(needs.len())?;
                let innermost = |need: CarrySet| {
                    let mut parts = rings.iter().map(|ring| need & ring[place]);
                    parts.find(|&part| part != 0)
                };
                let demands = self.demands.entry(case).or_default();
                for demand in needs.into_iter().filter_map(innermost) {
                    is_new |= demands.insert(demand);
                }
                self.choices.remove(&case);
                narrower.push(self.choose(case)?);
            }
            sets = narrower;
        }
        Ok(is_new)
    }
}

/// The case at each place of a periodic word, for windows of this length. `sets` are for one less.
fn cases(period: &[usize], length: usize, sets: &[CarrySet]) -> impl Iterator<Item = Case> {
    (0..period.len()).map(move |place| Case {
        length,
        sum: period[place],
        allowed: sets[place],
        arriving: sets[(place + 1) % period.len()],
    })
}
