//! The automaton that rewrites a divisor's leading digits, and the bound D_min that it earns.

mod bound;
mod spectrum;
mod written;

use numsys_plan::Automaton;
use numsys_spec::{Rule, System};

pub use bound::SmallDivisor;

use crate::geometry::Geometry;

/// An automaton whose exits bound a divisor away from 0.
#[derive(Clone, Debug, PartialEq)]
pub struct Preprocessing {
    /// What the engines run.
    pub automaton: Automaton,
    /// For each state, a word with the value of all that was read, and no leading zero.
    pub words: Vec<Vec<u8>>,
    /// A lower bound on the modulus of an exit word followed by any digits.
    pub d_min: f64,
}

/// Why written rules do not serve.
#[derive(Clone, Debug, PartialEq)]
pub enum RulesError {
    /// Their automaton would exceed [`MAX_WRITTEN_TRANSITIONS`](crate::limits::MAX_WRITTEN_TRANSITIONS).
    TooLarge,
    /// They leave this divisor unchanged, and no bound above 0 is proved.
    Incomplete(SmallDivisor),
}

/// What became of one window.
#[derive(Clone, Debug, PartialEq)]
pub enum Derived {
    /// It bounds divisors away from 0.
    Found(Preprocessing),
    /// It lets some divisor come too near to 0.
    TooShort,
    /// Its automaton exceeds the limits, and so does that of any longer window.
    TooLarge,
}

/// The automaton that holds back a divisor until its shortest spelling has `window` digits.
pub fn derive(system: &System, geometry: &Geometry, window: usize) -> Derived {
    match spectrum::graph(system, window).map(|graph| graph.bounded(geometry)) {
        None => Derived::TooLarge,
        Some(Err(_)) => Derived::TooShort,
        Some(Ok(preprocessing)) => Derived::Found(preprocessing),
    }
}

/// The least automaton that applies `rules` and shifts zeros away until no rule can apply.
///
/// # Errors
/// If the rules are too many, or bound no divisor away from 0.
pub fn compile(rules: &[Rule], geometry: &Geometry) -> Result<Preprocessing, RulesError> {
    let graph = written::graph(rules, geometry.digits.len(), geometry.zero);
    graph
        .ok_or(RulesError::TooLarge)?
        .bounded(geometry)
        .map_err(RulesError::Incomplete)
}

impl Preprocessing {
    /// Each state's word and next digit, with what the automaton turns them into, where the two
    /// differ. A right side that starts with 0 is shorter; any other is a second spelling.
    pub fn rules(&self, zero: u8) -> Vec<Rule> {
        use numsys_plan::{StateId, Transition};
        let mut rules = Vec::new();
        for (state, word) in self.words.iter().enumerate().skip(1) {
            for digit in (0..self.automaton.digits).map(|digit| digit as u8) {
                let from = [word, &[digit][..]].concat();
                let short = match self.automaton.read(StateId(state as u16), digit) {
                    Transition::To(next) => &self.words[usize::from(next.0)],
                    Transition::Exit(word) => word,
                };
                let to = [&vec![zero; from.len().saturating_sub(short.len())], short].concat();
                if from != to {
                    rules.push(Rule { from, to });
                }
            }
        }
        rules
    }
}

/// An automaton before it is packed.
struct Graph {
    digits: usize,
    /// The words of the states, the empty one first.
    states: Vec<Vec<u8>>,
    exits: Vec<Vec<u8>>,
    /// For each state and digit: a state, or the number of states plus an exit.
    targets: Vec<usize>,
}

impl Graph {
    fn bounded(self, geometry: &Geometry) -> Result<Preprocessing, SmallDivisor> {
        let d_min = bound::least_modulus(geometry, &self.exits)?;
        let window = self.exits.iter().map(Vec::len).max().unwrap_or(0);
        let mut exits = Vec::new();
        for word in &self.exits {
            exits.push(word.len() as u8);
            exits.extend(word);
            exits.resize(exits.len() + window - word.len(), 0);
        }
        let transitions = self
            .targets
            .iter()
            .flat_map(|&target| (target as u16).to_le_bytes());
        let automaton = Automaton {
            digits: self.digits,
            states: self.states.len(),
            window,
            transitions: transitions.collect(),
            exits: exits.into(),
        };
        Ok(Preprocessing {
            automaton,
            words: self.states,
            d_min,
        })
    }
}
