//! The automaton that rewrites a divisor's leading digits, and the bound D_min that it earns.
//!
//! A redundant divisor can start with digits that nearly cancel, and a divider needs it to be at least
//! some D_min. The automaton reads leading digits and holds back a word of the same value, until that
//! word is one after which no digits can bring the divisor near 0. It then *exits*, and gives the word
//! in place of what it read. Frougny, Pavelka, Pelantová and Svobodová do this by rules written for
//! each system; here the rules can also be derived.
//!
//! `derived` and `written` each build an [`AutomatonGraph`], and `bound` proves its D_min. `by_value`
//! is for the systems that no automaton serves as well.

mod automata;
mod bound;
pub(crate) mod by_value;
mod derived;
mod graph;
#[cfg(test)]
mod tests;
mod written;

use numsys_plan::Automaton;
use numsys_spec::{Rule, System};

pub(crate) use automata::{Automata, SAME_BOUND, Windows};
pub use bound::SmallDivisor;
pub use graph::{AutomatonGraph, Node, Step};

use crate::geometry::Geometry;

/// An automaton whose exits bound a divisor away from 0.
#[derive(Clone, Debug, PartialEq)]
pub struct Preprocessing {
    /// What the engines run.
    pub automaton: Automaton,
    /// The same automaton, with the word of each state.
    pub graph: AutomatonGraph,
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
    match derived::graph(system, window).map(|graph| Preprocessing::new(graph, geometry)) {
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
    Preprocessing::new(graph.ok_or(RulesError::TooLarge)?, geometry).map_err(RulesError::Incomplete)
}

impl Preprocessing {
    /// Proves D_min for the exits of `graph`, or finds a divisor that defeats them.
    fn new(graph: AutomatonGraph, geometry: &Geometry) -> Result<Preprocessing, SmallDivisor> {
        Ok(Preprocessing {
            d_min: bound::least_modulus(geometry, &graph.exit_words())?,
            automaton: graph.packed(),
            graph,
        })
    }
}
