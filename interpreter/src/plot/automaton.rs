//! The automaton that preprocesses a divisor, as DOT.
//!
//! The picture is a graph of its own: parallel transitions are merged, a state's exits share one
//! box, and an ellipsis stands for the states that are left out.

use std::collections::BTreeMap;
use std::fmt;

use numsys_compiler::preprocessing::AutomatonGraph;
use numsys_plan::OperatorId;
use petgraph::dot::{Config, Dot};
use petgraph::graph::{DiGraph, NodeIndex};

use super::style::typeset;
use crate::text::counted;
use crate::{Error, ErrorKind, System};

/// The most states that are drawn unless a depth is asked for.
const LEGIBLE_STATES: usize = 26;

const LAYOUT: &str = r#"    rankdir=LR; nodesep=0.2; ranksep=0.45; fontname="Times";
    node [fontname="Times", shape=ellipse, height=0.35, width=0.5, margin="0.06,0.02"];
    edge [fontname="Times", fontsize=12, arrowsize=0.7];
"#;
const PLAIN: &str = "";
const BARE: &str = "shape=none, width=0 ";
const EXIT_BOX: &str =
    r##"shape=box, style=filled, fillcolor="#f0f0f0", fontsize=11, margin="0.08,0.04" "##;
const LEFT_OUT: &str = "style=dashed ";
const SHORTENS: &str = r##"color="#d55e00", fontcolor="#d55e00", penwidth=1.6 "##;

/// A drawing of the automaton that preprocesses a divisor.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct AutomatonFigure {
    /// The drawing, in Graphviz's language.
    pub dot: String,
    /// The states that it shows.
    pub drawn_states: usize,
    /// The states of the automaton.
    pub states: usize,
    /// The [depth](crate::PlotOptions::depth) that would show them all.
    pub full_depth: usize,
}

/// A node or an edge of the picture.
struct Mark {
    label: String,
    attributes: &'static str,
}

type Picture = DiGraph<Mark, Mark>;

fn mark(label: impl Into<String>, attributes: &'static str) -> Mark {
    let label = label.into();
    Mark { label, attributes }
}

/// petgraph escapes quotes and backslashes, and sets each line to the left. Graphviz also reads entities.
impl fmt::Display for Mark {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.label.replace('&', "&amp;"))
    }
}

pub fn figure(system: &System, depth: Option<usize>) -> Result<AutomatonFigure, Error> {
    system.proof(OperatorId::DIVIDE)?;
    let (name, normalisation) = (system.name(), system.derivation().normalisation.as_ref());
    let Some(preprocessing) = normalisation.and_then(|how| how.preprocessing()) else {
        let message = format!("{name} has no automaton: its divisors are normalised by value");
        return Err(Error::new(ErrorKind::Unavailable, message));
    };
    let (graph, window) = (&preprocessing.graph, preprocessing.automaton.window);
    let within = |depth: usize| {
        graph
            .states()
            .filter(move |&state| graph[state].word.len() <= depth)
    };
    let legible = (1..=window).rfind(|&depth| within(depth).count() <= LEGIBLE_STATES);
    let depth = depth.or(legible).unwrap_or(1);
    let drawn: Vec<NodeIndex> = within(depth).collect();
    let (drawn_states, states) = (drawn.len(), graph.states().len());

    // A system's name is an identifier, so it needs no escape.
    let mut caption = format!("{name}: preprocessing of a divisor");
    if drawn_states < states {
        let digits = counted(depth, "digit");
        caption += &format!(" ({drawn_states} of {states} states, up to {digits})");
    }
    caption +=
        r"\nA state is the word held back. A box has the last digit read and the word given.";
    if states > 1 {
        caption += r"\nA bold step rewrites to a shorter word.";
    }

    let picture = picture(system, graph, &drawn);
    let statements = Dot::with_attr_getters(
        &picture,
        &[Config::GraphContentOnly],
        &|_, edge| edge.weight().attributes.to_owned(),
        &|_, (_, node)| node.attributes.to_owned(),
    );
    Ok(AutomatonFigure {
        dot: format!("digraph \"{name}\" {{\n{LAYOUT}    label=\"{caption}\";\n{statements}}}\n"),
        drawn_states,
        states,
        full_depth: window - 1,
    })
}

/// The `drawn` states, the start first, and all that leaves them.
fn picture(system: &System, graph: &AutomatonGraph, drawn: &[NodeIndex]) -> Picture {
    let label = |digit| typeset(system.digit_text(digit));
    let labels: Vec<String> = system.alphabet().map(label).collect();
    let spelt = |digits: &[u8], separator: &str| {
        let texts: Vec<&str> = digits
            .iter()
            .map(|&digit| &*labels[usize::from(digit)])
            .collect();
        texts.join(separator)
    };

    let mut picture = Picture::new();
    let mut nodes = BTreeMap::new();
    for &state in drawn {
        let name = match &graph[state].word[..] {
            [] => "start".to_owned(),
            word => spelt(word, " "),
        };
        nodes.insert(state, picture.add_node(mark(name, PLAIN)));
    }
    let entry = picture.add_node(mark("", BARE));
    picture.add_edge(entry, nodes[&drawn[0]], mark("", PLAIN));

    for (&state, &node) in &nodes {
        let mut digits_to: BTreeMap<NodeIndex, Vec<u8>> = BTreeMap::new();
        let (mut digits_left_out, mut exits) = (Vec::new(), String::new());
        for step in graph.transitions(state) {
            let target = &graph[step.target];
            if target.is_exit {
                exits += &format!(
                    "{}:  {}\n",
                    spelt(&[step.digit], ""),
                    spelt(&target.word, " ")
                );
            } else if nodes.contains_key(&step.target) {
                digits_to.entry(step.target).or_default().push(step.digit);
            } else {
                digits_left_out.push(step.digit);
            }
        }
        for (target, digits) in digits_to {
            let held = graph[state].word.len();
            let shortens = held > 0 && graph[target].word.len() <= held;
            let attributes = if shortens { SHORTENS } else { PLAIN };
            picture.add_edge(node, nodes[&target], mark(spelt(&digits, ", "), attributes));
        }
        if !digits_left_out.is_empty() {
            let ellipsis = picture.add_node(mark("…", BARE));
            picture.add_edge(
                node,
                ellipsis,
                mark(spelt(&digits_left_out, ", "), LEFT_OUT),
            );
        }
        if !exits.is_empty() {
            let exit_box = picture.add_node(mark(exits, EXIT_BOX));
            picture.add_edge(node, exit_box, mark("", PLAIN));
        }
    }
    picture
}
