//! The automaton that the compiler derives for a window.
//!
//! It reads the divisor as an integer, v ← βv + d, in exact arithmetic. Each value is one node, and
//! its word is a shortest one of that value. The node is an exit if that word fills the window. No two
//! states have one value, so none can be merged. The cost is one exact sum and one look-up for each
//! transition, and there can be exponentially many in the window.

use std::collections::HashMap;

use numsys_algebra::{Element, IBig, RBig, UBig};
use numsys_spec::System;
use petgraph::graph::{DiGraph, NodeIndex};

use super::graph::{AutomatonGraph, Node};
use crate::layout::common_denominator;
use crate::limits::{MAX_DERIVED_TRANSITIONS, MAX_DERIVED_WINDOW};

/// The coordinates of a value in the field, over a denominator that serves every word within the window.
type Value = Vec<i128>;

/// Exact arithmetic on such values, in machine integers. Every overflow gives `None`.
struct Arithmetic {
    /// The coordinates of βθ^k for each k, times `divisor`.
    columns: Vec<Vec<i128>>,
    /// The denominator of β.
    divisor: i128,
    digits: Vec<Value>,
}

impl Arithmetic {
    fn new(system: &System, window: usize) -> Option<Arithmetic> {
        let (field, base) = (&system.field, system.algebraic_base()?);
        let coordinates = |element: &Element, scale: &UBig| -> Option<Vec<i128>> {
            let whole = element.scale(&RBig::from(scale.clone()));
            let narrow = |numerator: &IBig| numerator.try_into().ok();
            whole.numerators().iter().map(narrow).collect()
        };
        let digits = || system.digits.iter().map(|digit| &digit.value);
        let scale = common_denominator(digits()) * base.denominator().pow(window - 1);
        let column = |k| {
            let product = field.mul(base, &field.pow(&field.generator(), k));
            coordinates(&product, base.denominator())
        };
        Some(Arithmetic {
            columns: (0..field.degree() as u32)
                .map(column)
                .collect::<Option<_>>()?,
            divisor: base.denominator().try_into().ok()?,
            digits: digits()
                .map(|digit| coordinates(digit, &scale))
                .collect::<Option<_>>()?,
        })
    }

    /// The division is exact for the value of any word that is shorter than the window.
    fn times_base(&self, value: &[i128]) -> Option<Value> {
        let coordinate = |k: usize| {
            let mut terms = self.columns.iter().zip(value);
            let sum = terms.try_fold(0i128, |sum, (column, x)| {
                sum.checked_add(column[k].checked_mul(*x)?)
            });
            Some(sum? / self.divisor)
        };
        (0..value.len()).map(coordinate).collect()
    }

    fn plus_digit(&self, value: &[i128], digit: usize) -> Option<Value> {
        let terms = value.iter().zip(&self.digits[digit]);
        terms.map(|(a, b)| a.checked_add(*b)).collect()
    }
}

/// `None` if it exceeds the limits. In a transcendental base no two words have one value, so no
/// window but the first is of use.
pub(super) fn graph(system: &System, window: usize) -> Option<AutomatonGraph> {
    if window == 1 {
        return Some(shift_alone(system));
    }
    if window > MAX_DERIVED_WINDOW {
        return None;
    }
    let (arithmetic, digits) = (Arithmetic::new(system, window)?, system.digits.len());
    let mut graph = DiGraph::new();
    let mut state = graph.add_node(Node::START);
    let mut values = vec![vec![0; system.field.degree()]];
    // This is only looked up in, and never iterated.
    let mut nodes = HashMap::from([(values[0].clone(), state)]);
    // Breadth first, so each value is found by a shortest word, and all states come before any exit.
    while graph.node_weight(state).is_some_and(|node| !node.is_exit) {
        if graph.edge_count() + digits > MAX_DERIVED_TRANSITIONS {
            return None;
        }
        let shifted = arithmetic.times_base(&values[state.index()])?;
        for digit in 0..digits {
            let entry = nodes.entry(arithmetic.plus_digit(&shifted, digit)?);
            let target = *entry.or_insert_with_key(|value| {
                values.push(value.clone());
                let word = [&graph[state].word[..], &[digit as u8]].concat();
                let is_exit = word.len() == window;
                graph.add_node(Node { word, is_exit })
            });
            graph.add_edge(state, target, digit as u8);
        }
        state = NodeIndex::new(state.index() + 1);
    }
    Some(AutomatonGraph::new(graph, digits))
}

/// The window of 1, which only drops zeros. It needs no arithmetic, so no system is too large for it.
fn shift_alone(system: &System) -> AutomatonGraph {
    let mut graph = DiGraph::new();
    let start = graph.add_node(Node::START);
    for digit in (0..system.digits.len()).map(|digit| digit as u8) {
        let target = match digit == system.zero {
            true => start,
            false => graph.add_node(Node {
                word: vec![digit],
                is_exit: true,
            }),
        };
        graph.add_edge(start, target, digit);
    }
    AutomatonGraph::new(graph, system.digits.len())
}
