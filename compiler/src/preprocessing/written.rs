//! The automaton of written rules. A state is a word that is the start of some rule's left side.

use std::collections::{BTreeMap, BTreeSet};

use numsys_spec::Rule;

use super::Graph;
use crate::limits::MAX_WRITTEN_TRANSITIONS;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Target {
    State(usize),
    Exit(usize),
}

/// Words, numbered in the order that they are met.
#[derive(Default)]
struct Numbering {
    words: Vec<Vec<u8>>,
    numbers: BTreeMap<Vec<u8>, usize>,
}

impl Numbering {
    fn number(&mut self, word: Vec<u8>) -> usize {
        *self.numbers.entry(word).or_insert_with_key(|word| {
            self.words.push(word.clone());
            self.words.len() - 1
        })
    }
}

/// Of two rules that apply, the shorter wins, and then the earlier. `None` if it is too large.
pub(super) fn graph(rules: &[Rule], digits: usize, zero: u8) -> Option<Graph> {
    let replacements: BTreeMap<&[u8], &[u8]> = rules
        .iter()
        .rev()
        .map(|rule| (&rule.from[..], &rule.to[..]))
        .collect();
    let undecided: BTreeSet<&[u8]> = rules
        .iter()
        .flat_map(|rule| (1..rule.from.len()).map(|end| &rule.from[..end]))
        .collect();
    let rewrite = |mut word: Vec<u8>| loop {
        word.drain(..word.iter().take_while(|&&digit| digit == zero).count());
        match (1..=word.len()).find_map(|end| replacements.get(&word[..end])) {
            Some(to) => word[..to.len()].copy_from_slice(to),
            None => return word,
        }
    };

    let (mut states, mut exits) = (Numbering::default(), Numbering::default());
    states.number(Vec::new());
    let mut targets = Vec::new();
    while let Some(pending) = states.words.get(targets.len() / digits).cloned() {
        if targets.len() + digits > MAX_WRITTEN_TRANSITIONS {
            return None;
        }
        for digit in 0..digits {
            let word = rewrite([&pending[..], &[digit as u8]].concat());
            targets.push(match word.is_empty() || undecided.contains(&word[..]) {
                true => Target::State(states.number(word)),
                false => Target::Exit(exits.number(word)),
            });
        }
    }
    Some(minimised(digits, &states.words, exits.words, &targets))
}

/// Moore's refinement. A class takes the word of its first state.
fn minimised(digits: usize, words: &[Vec<u8>], exits: Vec<Vec<u8>>, targets: &[Target]) -> Graph {
    let mut classes = vec![0; words.len()];
    let mut firsts = vec![0];
    loop {
        let row = |state: usize| -> Vec<Target> {
            let class = |&target| match target {
                Target::State(state) => Target::State(classes[state]),
                exit @ Target::Exit(_) => exit,
            };
            targets[state * digits..][..digits]
                .iter()
                .map(class)
                .collect()
        };
        let (mut numbers, mut finer) = (BTreeMap::new(), Vec::new());
        let refined = (0..words.len()).map(|state| {
            *numbers
                .entry((classes[state], row(state)))
                .or_insert_with(|| {
                    finer.push(state);
                    finer.len() - 1
                })
        });
        let refined = refined.collect();
        if finer.len() == firsts.len() {
            let number = |target| match target {
                Target::State(class) => class,
                Target::Exit(exit) => firsts.len() + exit,
            };
            let targets = firsts
                .iter()
                .flat_map(|&state| row(state))
                .map(number)
                .collect();
            let states = firsts.iter().map(|&state| words[state].clone()).collect();
            return Graph {
                digits,
                states,
                exits,
                targets,
            };
        }
        (classes, firsts) = (refined, finer);
    }
}
