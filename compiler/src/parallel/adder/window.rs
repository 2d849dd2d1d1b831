//! The extending-window method of Legerský and Svobodová, on a table of all the windows.
//!
//! Each window of sums gets the carries that it may need, whatever follows it. The window lengthens
//! until every such set has one member. Nothing here is trusted: the finished circuit is proved
//! separately. `long_window` goes on where a table would be too large.

use std::collections::BTreeMap;

use super::carries::{COVER_WORK, Carries, CarrySet, Conversion, Growth, Preference, index_in};
use super::recipe::{CarryRule, Decision, constant_window, count_words};
use crate::budget::Budget;
use crate::parallel::limits::{MAX_CARRY_ENTRIES, MAX_WINDOWS};

/// The rules with the shortest window, of at most `longest` sums.
pub(super) fn rules(conversion: Conversion, longest: usize, budget: &Budget) -> Vec<CarryRule> {
    let Some(carries) = Carries::new(conversion, Growth::WhereNeeded, budget) else {
        return Vec::new();
    };
    let preferences = [
        Preference::NearestTheChosen,
        Preference::ServesMost,
        Preference::Smallest,
    ];
    let mut attempts = preferences.map(|preference| (preference, vec![carries.all()]));
    for length in 1..=longest {
        if count_words(carries.radix(), length, MAX_CARRY_ENTRIES).is_none()
            || count_words(carries.radix(), length + 1, MAX_WINDOWS).is_none()
        {
            break;
        }
        for (preference, sets) in &mut attempts {
            let Some(longer) = lengthen(&carries, *preference, sets, budget) else {
                return Vec::new();
            };
            *sets = longer;
        }
        let solved = attempts
            .iter()
            .filter(|(_, sets)| sets.iter().all(|set| set.is_power_of_two()));
        let rules: Vec<_> = solved
            .filter_map(|(_, sets)| rule(&carries, length, sets))
            .collect();
        if !rules.is_empty() {
            return rules;
        }
    }
    Vec::new()
}

/// The sets for windows one sum longer. Each lies within the set of its own beginning, and serves
/// every carry in the set of its own end.
fn lengthen(
    carries: &Carries,
    preference: Preference,
    sets: &[CarrySet],
    budget: &Budget,
) -> Option<Vec<CarrySet>> {
    let radix = carries.radix();
    let mut known = BTreeMap::new();
    let longer = (0..sets.len() * radix).map(|window| {
        let sum = window / sets.len();
        let (allowed, arriving) = (sets[window / radix], sets[window % sets.len()]);
        if allowed.is_power_of_two() {
            return Some(allowed);
        }
        budget.spend(1)?;
        let choose = || {
            let needs = carries.needs(sum, allowed, arriving);
            budget.spend(COVER_WORK * needs.len())?;
            Some(carries.cover(preference, needs))
        };
        *known.entry((sum, allowed, arriving)).or_insert_with(choose)
    });
    longer.collect()
}

/// The rule in which each window has the one carry of its set, unless zeros would carry.
fn rule(carries: &Carries, length: usize, sets: &[CarrySet]) -> Option<CarryRule> {
    if sets[constant_window(carries.zero_sum(), carries.radix(), length)] != carries.none() {
        return None;
    }
    let used = sets.iter().fold(0, |all, set| all | set);
    let table = sets.iter().map(|&set| index_in(used, set)).collect();
    carries.rule(length, used, Decision::Table(table))
}
