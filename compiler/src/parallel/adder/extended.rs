//! The extended search, for an alphabet with so little redundancy that the quick strategies fail.
//!
//! It adds the second operand whole if it can, and else in ever smaller parts. For each part it
//! tries several sets of carries and several preferences, briefly at first. It proves nothing.

use std::collections::BTreeMap;

use super::carries::{Carries, Conversion, Growth, Preference, distance};
use super::circuits::{Assembler, Circuits};
use super::long_window;
use super::parts::{Part, splittings};
use super::policy::{Failure, Policy};
use super::recipe::{CarryRule, Pass, Recipe};
use super::words::WordLimits;
use crate::budget::Budget;
use crate::parallel::limits::{
    ATTEMPT_WORK, MAX_ADDER_ENTRIES, MAX_EXTENDED_TERMS, MAX_EXTENDED_WORDS, MAX_EXTENDED_WORK,
    MAX_SYMBOLS,
};
use crate::parallel::point::{Point, sums};

const PREFERENCES: [Preference; 4] = [
    Preference::ServesMost,
    Preference::NearestTheChosen,
    Preference::Smallest,
    Preference::NearestTheNeeded,
];

/// The proved circuits on the system's own alphabet, unless the search ends without them.
pub(super) fn circuits(assembler: &Assembler) -> Option<Circuits> {
    let mut recipes = recipes(assembler).peekable();
    recipes.peek()?;
    let limits = WordLimits {
        terms: MAX_EXTENDED_TERMS,
        words: MAX_EXTENDED_WORDS,
    };
    let words = assembler.words(&assembler.digits, limits)?;
    recipes.find_map(|recipe| {
        if assembler
            .adder(&assembler.digits, &recipe)?
            .circuit
            .entries()
            > MAX_ADDER_ENTRIES
        {
            return None;
        }
        assembler.circuits(&assembler.digits, &recipe, &words)
    })
}

/// Recipes on the system's own alphabet, from the largest parts to the smallest.
pub(super) fn recipes(assembler: &Assembler) -> impl Iterator<Item = Recipe> {
    let mut search = Search {
        assembler,
        members: assembler.basis.embedded_members(),
        budget: Budget::of_steps(MAX_EXTENDED_WORK),
        rules: BTreeMap::new(),
    };
    let all = splittings(&assembler.digits, |digit| {
        distance(&search.locate(digit), &[])
    });
    all.into_iter()
        .filter_map(move |parts| search.recipe(parts))
}

struct Search<'a> {
    assembler: &'a Assembler<'a>,
    /// The members of the basis, in every embedding.
    members: Vec<Vec<f64>>,
    budget: Budget,
    /// The outcome for each alphabet of sums that was tried.
    rules: BTreeMap<Vec<Point>, Option<CarryRule>>,
}

impl Search<'_> {
    /// A point in every embedding at once, since carries must stay small in them all.
    fn locate(&self, point: &Point) -> Vec<f64> {
        let along = |axis: usize| {
            let terms = self.members.iter().zip(point);
            terms.map(|(member, &c)| member[axis] * c as f64).sum()
        };
        (0..self.members[0].len()).map(along).collect()
    }

    fn recipe(&mut self, parts: Vec<Part>) -> Option<Recipe> {
        let all_sums = Vec::from_iter(parts.iter().map(|part| sums(&self.assembler.digits, part)));
        if all_sums.iter().any(|sums| sums.len() > MAX_SYMBOLS) {
            return None;
        }
        let mut passes = Vec::new();
        for (part, sums) in parts.into_iter().zip(all_sums) {
            if !self.rules.contains_key(&sums) {
                self.rules.insert(sums.clone(), self.rule(&sums));
            }
            let rule = self.rules[&sums].clone()?;
            passes.extend([Pass::Add { part, sums }, Pass::Carry(rule)]);
        }
        Some(passes)
    }

    /// A rule that takes `sums` to the digits.
    fn rule(&self, sums: &[Point]) -> Option<CarryRule> {
        let locate = |point: &Point| self.locate(point);
        let mut candidates = Vec::new();
        for power in &self.assembler.powers {
            let conversion = Conversion {
                power,
                sums,
                digits: &self.assembler.digits,
                locate: &locate,
            };
            let Some(few) = Carries::new(conversion, Growth::WhereNeeded, &self.budget) else {
                continue;
            };
            let many = Carries::new(conversion, Growth::Everything, &self.budget);
            candidates.extend(many.filter(|many| many.all() != few.all()));
            candidates.push(few);
        }
        // The fewest carries first.
        candidates.sort_by_key(Carries::all);
        ATTEMPT_WORK.into_iter().find_map(|steps| {
            let mut candidates = candidates.iter();
            candidates.find_map(|carries| self.shortest_rule(carries, steps))
        })
    }

    /// The rule with the shortest window, of those that a preference finds within `steps`.
    fn shortest_rule(&self, carries: &Carries, steps: u64) -> Option<CarryRule> {
        let attempts = PREFERENCES.into_iter().map(|preference| {
            long_window::rule(Policy::new(carries, preference, steps, &self.budget))
        });
        let attempts = attempts.take_while(|attempt| !matches!(attempt, Err(Failure::Hopeless)));
        attempts.flatten().min_by_key(|rule| rule.window.len())
    }
}
