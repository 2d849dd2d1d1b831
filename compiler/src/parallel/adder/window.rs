//! The extending-window method of Legerský and Svobodová, for a power γ = β^k of the base.
//!
//! The output is zⱼ = wⱼ + qⱼ₊ₖ − γ·qⱼ. First a set Q of carries grows until each sum plus each
//! carry is a digit plus γ times a carry. Then each window of sums gets the carries that it may
//! need, whatever follows it; the window lengthens until every such set has one member. Nothing
//! here is trusted: the finished circuit is proved separately.

use std::collections::BTreeMap;

use super::powers::Power;
use super::recipe::{CarryRule, Effect, constant_window, count_words};
use crate::budget::Budget;
use crate::parallel::basis::IntegerBasis;
use crate::parallel::limits::{MAX_CARRIES, MAX_CARRY_ENTRIES, MAX_WINDOWS};
use crate::parallel::point::{Point, combine, indices, is_zero, scaled};

/// Squared distances are compared in units of the inverse of this, so that equal ones tie.
const DISTANCE_SCALE: f64 = 1e6;
/// Keeps a whole or a half number of those units away from the point where the cast rounds.
const DISTANCE_OFFSET: f64 = 0.25;
const ORIGIN: [f64; 2] = [0.0; 2];
/// The steps that choosing a set takes, for each carry that may arrive.
const CHOICE_WORK: usize = 2;

/// A set of carries, one bit each.
type CarrySet = u64;

/// Which carry to add to a set that does not yet serve every case. No choice always wins.
#[derive(Clone, Copy)]
enum Preference {
    NearestTheChosen,
    ServesMost,
    Smallest,
}

/// The rules with the shortest window, of at most `longest` sums, that take `sums` to `digits`.
pub(super) fn rules(
    basis: &IntegerBasis,
    power: &Power,
    sums: &[Point],
    digits: &[Point],
    longest: usize,
    budget: &Budget,
) -> Vec<CarryRule> {
    let Some(search) = WindowSearch::new(basis, power, sums, digits, budget) else {
        return Vec::new();
    };
    let everything = CarrySet::MAX >> (CarrySet::BITS as usize - search.carries.len());
    let preferences = [
        Preference::NearestTheChosen,
        Preference::ServesMost,
        Preference::Smallest,
    ];
    let mut attempts = preferences.map(|preference| (preference, vec![everything]));
    for length in 1..=longest {
        if count_words(sums.len(), length, MAX_CARRY_ENTRIES).is_none()
            || count_words(sums.len(), length + 1, MAX_WINDOWS).is_none()
        {
            break;
        }
        for (preference, sets) in &mut attempts {
            let Some(longer) = search.lengthen(*preference, sets, budget) else {
                return Vec::new();
            };
            *sets = longer;
        }
        let solved = attempts
            .iter()
            .filter(|(_, sets)| sets.iter().all(|set| set.is_power_of_two()));
        let rules: Vec<_> = solved
            .filter_map(|(_, sets)| search.rule(length, sets))
            .collect();
        if !rules.is_empty() {
            return rules;
        }
    }
    Vec::new()
}

struct WindowSearch<'a> {
    power: &'a Power,
    sums: &'a [Point],
    digits: &'a [Point],
    /// Q, in order.
    carries: Vec<Point>,
    /// The real and imaginary parts of each carry, roughly.
    rounded: Vec<[f64; 2]>,
    /// For each sum and arriving carry, the carries that leave a digit.
    options: Vec<Vec<CarrySet>>,
}

fn members(set: CarrySet) -> impl Iterator<Item = usize> {
    let rests = std::iter::successors(Some(set), |rest| Some(rest & rest.wrapping_sub(1)));
    rests
        .take_while(|&rest| rest != 0)
        .map(|rest| rest.trailing_zeros() as usize)
}

/// A squared distance, rounded so that equal distances tie.
fn distance(a: [f64; 2], b: [f64; 2]) -> u64 {
    let (x, y) = (a[0] - b[0], a[1] - b[1]);
    ((x * x + y * y) * DISTANCE_SCALE + DISTANCE_OFFSET) as u64
}

/// A set Q that is closed: each sum plus each of its carries is a digit plus γ times one of them.
struct ClosedCarries {
    carries: Vec<Point>,
    /// For each such total, all the carries that would leave a digit, in Q or not.
    candidates: BTreeMap<Point, Vec<Point>>,
}

impl ClosedCarries {
    /// Grows Q from {0}: the carries that have no alternative first, and then the smallest.
    fn new(
        basis: &IntegerBasis,
        power: &Power,
        sums: &[Point],
        digits: &[Point],
        budget: &Budget,
    ) -> Option<ClosedCarries> {
        let mut candidates: BTreeMap<Point, Vec<Point>> = BTreeMap::new();
        let (mut carries, mut served) = (vec![vec![0; basis.rank()]], 0);
        while served < carries.len() {
            let mut new_totals = Vec::new();
            let newest = carries[served..].iter();
            for total in newest.flat_map(|q| sums.iter().map(|w| combine(w, 1, q))) {
                budget.spend(1)?;
                if candidates.contains_key(&total) {
                    continue;
                }
                budget.spend(digits.len())?;
                let rests = digits.iter().map(|digit| combine(&total, -1, digit));
                let found: Vec<_> = rests.filter_map(|rest| power.over.apply(&rest)).collect();
                if found.is_empty() {
                    return None;
                }
                candidates.insert(total.clone(), found);
                new_totals.push(total);
            }
            served = carries.len();
            new_totals.sort_by_key(|total| candidates[total].len());
            for found in new_totals.iter().map(|total| &candidates[total]) {
                if !found.iter().any(|carry| carries.contains(carry)) {
                    let size = |carry: &Point| distance(basis.approximate(carry), ORIGIN);
                    let least = found.iter().map(size).min()?;
                    carries.extend(found.iter().filter(|carry| size(carry) == least).cloned());
                }
                if carries.len() > MAX_CARRIES {
                    return None;
                }
            }
        }
        carries.sort();
        Some(ClosedCarries {
            carries,
            candidates,
        })
    }
}

impl<'a> WindowSearch<'a> {
    fn new(
        basis: &IntegerBasis,
        power: &'a Power,
        sums: &'a [Point],
        digits: &'a [Point],
        budget: &Budget,
    ) -> Option<Self> {
        let ClosedCarries {
            carries,
            candidates,
        } = ClosedCarries::new(basis, power, sums, digits, budget)?;
        let index = indices(&carries);
        let options_of = |sum: &Point, carry: &Point| {
            let found = candidates[&combine(sum, 1, carry)].iter();
            let found = found.filter_map(|q| index.get(q));
            found.fold(0, |set: CarrySet, member| set | 1 << member)
        };
        let row = |w| carries.iter().map(|q| options_of(w, q)).collect();
        Some(WindowSearch {
            power,
            sums,
            digits,
            options: sums.iter().map(row).collect(),
            rounded: carries.iter().map(|q| basis.approximate(q)).collect(),
            carries,
        })
    }

    /// The sets for windows one sum longer. Each lies within the set of its own beginning, and
    /// serves every carry in the set of its own end.
    fn lengthen(
        &self,
        preference: Preference,
        sets: &[CarrySet],
        budget: &Budget,
    ) -> Option<Vec<CarrySet>> {
        let radix = self.sums.len();
        let mut known = BTreeMap::new();
        let longer = (0..sets.len() * radix).map(|window| {
            let sum = window / sets.len();
            let (allowed, arriving) = (sets[window / radix], sets[window % sets.len()]);
            if allowed.is_power_of_two() {
                return Some(allowed);
            }
            budget.spend(1)?;
            let choose = || {
                budget.spend(CHOICE_WORK * arriving.count_ones() as usize)?;
                Some(self.choose(preference, sum, allowed, arriving))
            };
            *known.entry((sum, allowed, arriving)).or_insert_with(choose)
        });
        longer.collect()
    }

    /// A small part of `allowed` with an option for `sum` and each of the carries `arriving`.
    fn choose(
        &self,
        preference: Preference,
        sum: usize,
        allowed: CarrySet,
        arriving: CarrySet,
    ) -> CarrySet {
        let mut needs: Vec<_> = members(arriving)
            .map(|q| self.options[sum][q] & allowed)
            .collect();
        let forced = needs.iter().filter(|need| need.is_power_of_two());
        let mut chosen = forced.fold(0, |set, need| set | need);
        loop {
            needs.retain(|need| need & chosen == 0);
            let Some(fewest) = needs.iter().map(|need| need.count_ones()).min() else {
                return chosen;
            };
            let tightest = needs.iter().filter(|need| need.count_ones() == fewest);
            let count = f64::from(chosen.count_ones());
            let centre = members(chosen).fold(ORIGIN, |[x, y], q| {
                let [re, im] = self.rounded[q];
                [x + re / count, y + im / count]
            });
            let best = members(tightest.fold(0, |set, need| set | need)).min_by_key(|&q| {
                let near = distance(self.rounded[q], centre);
                let unserved = needs.iter().filter(|need| *need >> q & 1 == 0).count() as u64;
                match preference {
                    Preference::NearestTheChosen => (near, unserved),
                    Preference::ServesMost => (unserved, near),
                    Preference::Smallest => (distance(self.rounded[q], ORIGIN), unserved),
                }
            });
            // A window's beginning served more arrivals than the window can have.
            chosen |= 1 << best.expect("every need has an allowed carry");
        }
    }

    /// The rule in which each window has the one carry of its set, unless zeros would carry.
    fn rule(&self, length: usize, sets: &[CarrySet]) -> Option<CarryRule> {
        let used: Vec<_> = members(sets.iter().fold(0, |all, set| all | set)).collect();
        let symbol = |set: &CarrySet| used.binary_search(&(set.trailing_zeros() as usize)).ok();
        let table = sets
            .iter()
            .map(|set| symbol(set).map(|q| q as u8))
            .collect::<Option<Vec<_>>>()?;
        let carries: Vec<_> = used.iter().map(|&q| self.carries[q].clone()).collect();
        let zero = self.sums.iter().position(|sum| is_zero(sum))?;
        let zeros = constant_window(zero, self.sums.len(), length);
        let sent = carries
            .iter()
            .map(|carry| self.power.times.apply(&scaled(carry, -1)));
        let stride = self.power.stride as isize;
        if !is_zero(&carries[usize::from(table[zeros])]) {
            return None;
        }
        let sent = Effect {
            offset: 0,
            values: sent.collect::<Option<_>>()?,
        };
        let arriving = Effect {
            offset: stride,
            values: carries,
        };
        Some(CarryRule {
            window: (0..length as isize).map(|k| k * stride).collect(),
            table,
            effects: vec![sent, arriving],
            output: self.digits.to_vec(),
        })
    }
}
