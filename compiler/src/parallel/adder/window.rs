//! The extending-window method of Legerský and Svobodová, for a power γ = β^k of the base.
//!
//! The output is zⱼ = wⱼ + qⱼ₊ₖ − γ·qⱼ. First a set Q of carries grows until each sum plus each
//! carry is a digit plus γ times a carry. Then each window of sums gets the carries that it may
//! need, whatever follows it; the window lengthens until every such set has one member. Nothing
//! here is trusted: the finished circuit is proved separately.

use std::collections::BTreeMap;

use super::recipe::{CarryRule, bounded_power, places};
use super::work::Work;
use crate::parallel::lattice::{LinearMap, Point, Span, combine, is_zero, scaled};
use crate::parallel::limits::{MAX_CARRIES, MAX_CARRY_ENTRIES, MAX_WINDOWS};

/// The steps that choosing a set takes, for each carry that may arrive.
const CHOICE_WORK: usize = 2;

/// A set of carries, one bit each.
type Set = u64;

/// γ = β^`stride`.
pub(super) struct Power {
    pub stride: usize,
    pub times: LinearMap,
    pub over: LinearMap,
}

/// Which carry to add to a set that does not yet serve every case. No choice always wins.
#[derive(Clone, Copy)]
enum Preference {
    NearestTheChosen,
    ServesMost,
    Smallest,
}

/// The rules with the shortest window, of at most `longest` sums, that take `sums` to `digits`.
pub(super) fn rules(
    span: &Span,
    power: &Power,
    sums: &[Point],
    digits: &[Point],
    longest: usize,
    work: &Work,
) -> Vec<CarryRule> {
    let Some(search) = Search::new(span, power, sums, digits, work) else {
        return Vec::new();
    };
    let everything = Set::MAX >> (Set::BITS as usize - search.carries.len());
    let preferences = [
        Preference::NearestTheChosen,
        Preference::ServesMost,
        Preference::Smallest,
    ];
    let mut attempts = preferences.map(|preference| (preference, vec![everything]));
    for length in 1..=longest {
        if bounded_power(sums.len(), length, MAX_CARRY_ENTRIES).is_none()
            || bounded_power(sums.len(), length + 1, MAX_WINDOWS).is_none()
        {
            break;
        }
        for (preference, sets) in &mut attempts {
            let Some(longer) = search.lengthen(*preference, sets, work) else {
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

struct Search<'a> {
    power: &'a Power,
    sums: &'a [Point],
    digits: &'a [Point],
    carries: Vec<Point>,
    places: Vec<(f64, f64)>,
    /// For each sum and arriving carry, the carries that leave a digit.
    options: Vec<Vec<Set>>,
}

fn members(set: Set) -> impl Iterator<Item = usize> {
    let rests = std::iter::successors(Some(set), |rest| Some(rest & rest.wrapping_sub(1)));
    rests
        .take_while(|&rest| rest != 0)
        .map(|rest| rest.trailing_zeros() as usize)
}

/// A squared distance, rounded so that equal distances tie.
fn distance(a: (f64, f64), b: (f64, f64)) -> u64 {
    let (x, y) = (a.0 - b.0, a.1 - b.1);
    ((x * x + y * y) * 1e6 + 0.25) as u64
}

impl<'a> Search<'a> {
    /// Grows Q from {0}: the carries that have no alternative first, and then the smallest.
    fn new(
        span: &Span,
        power: &'a Power,
        sums: &'a [Point],
        digits: &'a [Point],
        work: &Work,
    ) -> Option<Self> {
        let mut candidates: BTreeMap<Point, Vec<Point>> = BTreeMap::new();
        let mut carries = vec![vec![0; span.rank()]];
        let mut served = 0;
        while served < carries.len() {
            let mut totals = Vec::new();
            for total in carries[served..]
                .iter()
                .flat_map(|q| sums.iter().map(|w| combine(w, 1, q)))
            {
                work.spend(1)?;
                if !candidates.contains_key(&total) {
                    work.spend(digits.len())?;
                    let rests = digits.iter().map(|digit| combine(&total, -1, digit));
                    let found: Vec<_> = rests.filter_map(|rest| power.over.apply(&rest)).collect();
                    found.first()?;
                    candidates.insert(total.clone(), found);
                    totals.push(total);
                }
            }
            served = carries.len();
            totals.sort_by_key(|total| candidates[total].len());
            for found in totals.iter().map(|total| &candidates[total]) {
                if !found.iter().any(|carry| carries.contains(carry)) {
                    let size = |carry: &Point| distance(span.place(carry), (0.0, 0.0));
                    let least = found.iter().map(size).min()?;
                    carries.extend(found.iter().filter(|carry| size(carry) == least).cloned());
                }
                if carries.len() > MAX_CARRIES {
                    return None;
                }
            }
        }
        carries.sort();
        let index = places(&carries);
        let option = |sum: &Point, carry: &Point| {
            let found = candidates[&combine(sum, 1, carry)]
                .iter()
                .filter_map(|q| index.get(q));
            found.fold(0, |set: Set, place| set | 1 << place)
        };
        let options = sums
            .iter()
            .map(|w| carries.iter().map(|q| option(w, q)).collect())
            .collect();
        let places = carries.iter().map(|carry| span.place(carry)).collect();
        Some(Search {
            power,
            sums,
            digits,
            carries,
            places,
            options,
        })
    }

    /// The sets for windows one sum longer. Each lies within the set of its own beginning, and
    /// serves every carry in the set of its own end.
    fn lengthen(&self, preference: Preference, sets: &[Set], work: &Work) -> Option<Vec<Set>> {
        let radix = self.sums.len();
        let mut known = BTreeMap::new();
        let longer = (0..sets.len() * radix).map(|window| {
            let (sum, allowed, arriving) = (
                window / sets.len(),
                sets[window / radix],
                sets[window % sets.len()],
            );
            if allowed.is_power_of_two() {
                return Some(allowed);
            }
            work.spend(1)?;
            let choose = || {
                work.spend(CHOICE_WORK * arriving.count_ones() as usize)?;
                Some(self.choose(preference, sum, allowed, arriving))
            };
            *known.entry((sum, allowed, arriving)).or_insert_with(choose)
        });
        longer.collect()
    }

    fn choose(&self, preference: Preference, sum: usize, allowed: Set, arriving: Set) -> Set {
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
            let centre = members(chosen).fold((0.0, 0.0), |(x, y), q| {
                (x + self.places[q].0 / count, y + self.places[q].1 / count)
            });
            let best = members(tightest.fold(0, |set, need| set | need)).min_by_key(|&q| {
                let near = distance(self.places[q], centre);
                let unserved = needs.iter().filter(|need| *need >> q & 1 == 0).count() as u64;
                match preference {
                    Preference::NearestTheChosen => (near, unserved),
                    Preference::ServesMost => (unserved, near),
                    Preference::Smallest => (distance(self.places[q], (0.0, 0.0)), unserved),
                }
            });
            // A window's beginning served more arrivals than the window can have.
            chosen |= 1 << best.expect("every need has an allowed carry");
        }
    }

    fn rule(&self, length: usize, sets: &[Set]) -> Option<CarryRule> {
        let used: Vec<_> = members(sets.iter().fold(0, |all, set| all | set)).collect();
        let symbol = |set: &Set| used.binary_search(&(set.trailing_zeros() as usize)).ok();
        let table = sets
            .iter()
            .map(|set| symbol(set).map(|q| q as u8))
            .collect::<Option<Vec<_>>>()?;
        let carries: Vec<_> = used.iter().map(|&q| self.carries[q].clone()).collect();
        let zero = self.sums.iter().position(|sum| is_zero(sum))?;
        let zeros = (0..length).fold(0, |window, _| window * self.sums.len() + zero);
        let sent = carries
            .iter()
            .map(|carry| self.power.times.apply(&scaled(carry, -1)));
        let stride = self.power.stride as isize;
        is_zero(&carries[usize::from(table[zeros])]).then_some(())?;
        Some(CarryRule {
            window: (0..length as isize).map(|k| k * stride).collect(),
            table,
            effects: vec![(0, sent.collect::<Option<_>>()?), (stride, carries)],
            output: self.digits.to_vec(),
        })
    }
}
