//! The automaton that preprocesses a divisor, as DOT: in full, or reduced by its symmetries.

mod full;
mod picture;
mod reduced;
mod symmetries;
mod tree;

use numsys_compiler::preprocessing::AutomatonGraph;
use numsys_plan::OperatorId;
use petgraph::graph::NodeIndex;

use super::PlotOptions;
use crate::text::counted;
use crate::{Error, ErrorKind, System};
use picture::Spelling;
use symmetries::Classes;

/// The most states that are drawn in full, unless a depth is asked for.
const LEGIBLE_STATES: usize = 26;
/// The same for the reduced view, in which no edges cross.
const LEGIBLE_CLASSES: usize = 80;

/// A drawing of the automaton that preprocesses a divisor.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct AutomatonFigure {
    /// The drawing, in Graphviz's language.
    pub dot: String,
    /// The same drawing as SVG, if it is [reduced](PlotOptions::reduced).
    pub svg: Option<String>,
    /// The states that it shows, themselves or through a symmetry.
    pub drawn_states: usize,
    /// The states of the automaton.
    pub states: usize,
    /// The [depth](PlotOptions::depth) that would show them all.
    pub full_depth: usize,
}

pub fn figure(system: &System, options: &PlotOptions) -> Result<AutomatonFigure, Error> {
    system.proof(OperatorId::DIVIDE)?;
    let (name, normalisation) = (system.name(), system.derivation().normalisation.as_ref());
    let Some(preprocessing) = normalisation.and_then(|how| how.preprocessing()) else {
        let message = format!("{name} has no automaton: its divisors are normalised by value");
        return Err(Error::new(ErrorKind::Unavailable, message));
    };
    let (graph, window) = (&preprocessing.graph, preprocessing.automaton.window);
    let states = graph.states().len();
    let is_reduced = options.reduced || (options.depth.is_none() && states > LEGIBLE_STATES);
    let classes = is_reduced.then(|| Classes::new(graph, &system.checked().symmetries()));

    let is_shown =
        |&state: &NodeIndex| classes.as_ref().is_none_or(|of| of.stands_for_class(state));
    let shown = |depth| within(graph, depth).filter(is_shown);
    let legible = (1..=window).rfind(|&depth| shown(depth).count() <= LEGIBLE_CLASSES);
    let depth = options.depth.or(legible).unwrap_or(1);
    let drawn: Vec<NodeIndex> = shown(depth).collect();
    let drawn_states = within(graph, depth).count();

    let mut caption = Vec::new();
    let part = (drawn_states < states).then(|| {
        let digits = counted(depth, "digit");
        format!("{drawn_states} of {states} states, up to {digits}")
    });
    let spelling = Spelling::new(system);
    let picture = match &classes {
        Some(classes) => {
            caption.extend(reduced::key(classes, drawn.len(), drawn_states));
            reduced::picture(&spelling, graph, classes, &drawn)
        }
        None => {
            caption.extend(full::key(states));
            full::picture(&spelling, graph, &drawn)
        }
    };
    let part = part.map_or(String::new(), |part| format!(" ({part})"));
    caption.insert(0, format!("{name}: preprocessing of a divisor{part}"));
    if options.untitled {
        caption.clear();
    }
    Ok(AutomatonFigure {
        dot: picture::dot(name, &caption, &picture),
        svg: is_reduced.then(|| tree::svg(&caption, &picture)),
        drawn_states,
        states,
        full_depth: window - 1,
    })
}

/// The states that hold back at most `depth` digits, the start first.
fn within(graph: &AutomatonGraph, depth: usize) -> impl Iterator<Item = NodeIndex> {
    let states = graph.states();
    states.filter(move |&state| graph[state].word.len() <= depth)
}
