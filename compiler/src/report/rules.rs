//! The rules of preprocessing, in an order and a number that a person can read.
//!
//! A derived automaton has a rule for each transition that does not simply append its digit, and there
//! may be thousands. Most are multiples of one another by a symmetry of the alphabet.

use std::collections::BTreeSet;

use numsys_spec::{Rule, System};

use crate::derivation::Normalisation;
use crate::geometry::Geometry;

/// The rules of one quotient. Written ones keep their order. Of derived ones, those that shorten a divisor
/// come first, the shortest first.
pub fn rules(system: &System, geometry: &Geometry, normalisation: &Normalisation) -> Vec<Rule> {
    match (normalisation.preprocessing(), &system.rules) {
        (Some(_), Some(written)) => written.value.clone(),
        (Some(derived), None) => {
            let mut rules = derived.graph.rules(system.zero);
            let keeps_length = |rule: &Rule| rule.to[0] != system.zero;
            let class = |rule: &Rule| (keeps_length(rule), rule.from.len());
            let first = |rule: &Rule| geometry.digits[usize::from(rule.from[0])].re;
            rules.sort_by(|a, b| class(a).cmp(&class(b)).then(first(b).total_cmp(&first(a))));
            rules
        }
        _ => Vec::new(),
    }
}

/// `rules` without those that are an earlier one times some u with u·𝒜 = 𝒜.
pub fn up_to_units(system: &System, rules: &[Rule]) -> Vec<Rule> {
    let units = system.symmetries();
    let (mut covered, mut kept) = (BTreeSet::new(), Vec::new());
    for rule in rules {
        if covered.contains(rule) {
            continue;
        }
        covered.extend(units.iter().map(|unit| {
            let times = |word: &[u8]| word.iter().map(|&a| unit[usize::from(a)]).collect();
            Rule {
                from: times(&rule.from),
                to: times(&rule.to),
            }
        }));
        kept.push(rule.clone());
    }
    kept
}
