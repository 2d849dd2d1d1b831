//! The carries of the extending-window method, for a power γ = β^k of the base.
//!
//! The output is zⱼ = wⱼ + qⱼ₊ₖ − γ·qⱼ. A set Q of carries grows until each sum plus each carry is a
//! digit plus γ times a carry. A search then narrows Q down for each window of sums, by
//! [`Carries::cover`]. Nothing here is trusted: the finished circuit is proved separately.

use std::collections::BTreeMap;

use super::powers::Power;
use super::recipe::{CarryRule, Decision, Effect};
use crate::budget::Budget;
use crate::parallel::limits::MAX_CARRIES;
use crate::parallel::point::{Point, combine, indices, is_zero, scaled};

/// Squared distances are compared in units of the inverse of this, so that equal ones tie.
const DISTANCE_SCALE: f64 = 1e6;
/// Keeps a whole or a half number of those units away from the point where the cast rounds.
const DISTANCE_OFFSET: f64 = 0.25;
/// The steps that [`Carries::cover`] takes for each need.
pub(super) const COVER_WORK: usize = 2;

/// A set of carries, one bit each.
pub(super) type CarrySet = u64;

/// Which carries join Q, of those that would leave a digit from some sum plus some carry.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Growth {
    /// The smallest, unless Q has one already.
    WhereNeeded,
    /// All of them.
    Everything,
}

/// Which carry to add to a set that does not yet serve every case. No choice always wins.
#[derive(Clone, Copy, Debug)]
pub(super) enum Preference {
    NearestTheChosen,
    ServesMost,
    Smallest,
    /// Nearest the centre of the carries that would serve the cases that are left.
    NearestTheNeeded,
}

/// What a rule must do: take each of `sums` to `digits`, by carries that cross `power.stride` places.
#[derive(Clone, Copy)]
pub(super) struct Conversion<'a> {
    pub power: &'a Power,
    pub sums: &'a [Point],
    pub digits: &'a [Point],
    /// Where a carry lies, roughly, in the space in which distances are compared.
    pub locate: &'a dyn Fn(&Point) -> Vec<f64>,
}

/// A set Q that is closed: each sum plus each of its carries is a digit plus γ times one of them.
pub(super) struct Carries<'a> {
    conversion: Conversion<'a>,
    /// Q, in order.
    values: Vec<Point>,
    locations: Vec<Vec<f64>>,
    /// For each sum and arriving carry, the carries that leave a digit.
    options: Vec<Vec<CarrySet>>,
}

pub(super) fn members(set: CarrySet) -> impl Iterator<Item = usize> {
    let rests = std::iter::successors(Some(set), |rest| Some(rest & rest.wrapping_sub(1)));
    rests
        .take_while(|&rest| rest != 0)
        .map(|rest| rest.trailing_zeros() as usize)
}

/// A squared distance, rounded so that equal distances tie. An empty `to` is the origin.
pub(super) fn distance(from: &[f64], to: &[f64]) -> u64 {
    let (mut squared, mut axis) = (0.0, 0);
    while axis < from.len() {
        let difference = from[axis] - if to.is_empty() { 0.0 } else { to[axis] };
        squared += difference * difference;
        axis += 1;
    }
    (squared * DISTANCE_SCALE + DISTANCE_OFFSET) as u64
}

impl<'a> Carries<'a> {
    /// Grows Q from {0}, the carries that have no alternative first.
    pub fn new(conversion: Conversion<'a>, growth: Growth, budget: &Budget) -> Option<Self> {
        let Conversion {
            power,
            sums,
            digits,
            locate,
        } = conversion;
        // For each sum plus a carry, all the carries that would leave a digit, in Q or not.
        let mut candidates: BTreeMap<Point, Vec<Point>> = BTreeMap::new();
        let (mut values, mut served) = (vec![vec![0; digits[0].len()]], 0);
        while served < values.len() {
            let mut new_totals = Vec::new();
            let newest = values[served..].iter();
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
            served = values.len();
            new_totals.sort_by_key(|total| candidates[total].len());
            for found in new_totals.iter().map(|total| &candidates[total]) {
                let mut new = Vec::from_iter(found.iter().filter(|q| !values.contains(q)));
                if growth == Growth::WhereNeeded {
                    if new.len() < found.len() {
                        continue;
                    }
                    let size = |carry: &Point| distance(&locate(carry), &[]);
                    let least = found.iter().map(size).min()?;
                    new.retain(|carry| size(carry) == least);
                }
                values.extend(new.into_iter().cloned());
                if values.len() > MAX_CARRIES {
                    return None;
                }
            }
        }
        values.sort();

        let index = indices(&values);
        let options_of = |sum: &Point, carry: &Point| {
            let found = candidates[&combine(sum, 1, carry)].iter();
            let found = found.filter_map(|q| index.get(q));
            found.fold(0, |set: CarrySet, member| set | 1 << member)
        };
        let row = |w| values.iter().map(|q| options_of(w, q)).collect();
        Some(Carries {
            conversion,
            options: sums.iter().map(row).collect(),
            locations: values.iter().map(locate).collect(),
            values,
        })
    }

    /// The number of different sums.
    pub fn radix(&self) -> usize {
        self.options.len()
    }

    /// The index of the sum 0.
    pub fn zero_sum(&self) -> usize {
        let zero = self.conversion.sums.iter().position(|sum| is_zero(sum));
        zero.expect("0 + 0 is a sum")
    }

    /// Q itself.
    pub fn all(&self) -> CarrySet {
        CarrySet::MAX >> (CarrySet::BITS as usize - self.values.len())
    }

    /// The set of just the carry 0.
    pub fn none(&self) -> CarrySet {
        let zero = self.values.iter().position(|carry| is_zero(carry));
        1 << zero.expect("Q grew from 0")
    }

    /// The centre of a set, or the origin if it is empty.
    fn centre(&self, set: CarrySet) -> Vec<f64> {
        let (count, mut centre) = (set.count_ones(), vec![0.0; self.locations[0].len()]);
        for q in members(set) {
            for (mean, coordinate) in centre.iter_mut().zip(&self.locations[q]) {
                *mean += coordinate / f64::from(count);
            }
        }
        centre
    }

    /// For each of the carries `arriving` at `sum`, those of `allowed` that leave a digit.
    pub fn needs(&self, sum: usize, allowed: CarrySet, arriving: CarrySet) -> Vec<CarrySet> {
        members(arriving)
            .map(|q| self.options[sum][q] & allowed)
            .collect()
    }

    /// Those of the carries `arriving` at `sum` with which one of `sent` leaves a digit.
    pub fn served(&self, sum: usize, sent: CarrySet, arriving: CarrySet) -> CarrySet {
        let served = members(arriving).filter(|&q| self.options[sum][q] & sent != 0);
        served.fold(0, |set, q| set | 1 << q)
    }

    /// A small set with a member of each of `needs`.
    pub fn cover(&self, preference: Preference, mut needs: Vec<CarrySet>) -> CarrySet {
        let forced = needs.iter().filter(|need| need.is_power_of_two());
        let mut chosen = forced.fold(0, |set, need| set | need);
        loop {
            needs.retain(|need| need & chosen == 0);
            let Some(fewest) = needs.iter().map(|need| need.count_ones()).min() else {
                return chosen;
            };
            let tightest = needs.iter().filter(|need| need.count_ones() == fewest);
            let tightest = tightest.fold(0, |set, need| set | need);
            let centre = self.centre(match preference {
                Preference::NearestTheChosen | Preference::ServesMost => chosen,
                Preference::NearestTheNeeded => tightest,
                Preference::Smallest => 0,
            });
            let best = members(tightest).min_by_key(|&q| {
                let near = distance(&self.locations[q], &centre);
                let unserved = needs.iter().filter(|need| *need >> q & 1 == 0).count() as u64;
                match preference {
                    Preference::ServesMost => (unserved, near),
                    _ => (near, unserved),
                }
            });
            // A window's beginning served more arrivals than the window can have.
            chosen |= 1 << best.expect("every need has an allowed carry");
        }
    }

    /// The rule whose `decision` reads `length` sums, and gives indices into the members of `used`.
    pub fn rule(&self, length: usize, used: CarrySet, decision: Decision) -> Option<CarryRule> {
        let Conversion { power, digits, .. } = self.conversion;
        let carries = Vec::from_iter(members(used).map(|q| self.values[q].clone()));
        let sent = carries.iter().map(|q| power.times.apply(&scaled(q, -1)));
        let stride = power.stride as isize;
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
            decision,
            effects: vec![sent, arriving],
            output: digits.to_vec(),
        })
    }
}

/// The index of the one member of `single` among those of `used`.
pub(super) fn index_in(used: CarrySet, single: CarrySet) -> u8 {
    (used & (single - 1)).count_ones() as u8
}
