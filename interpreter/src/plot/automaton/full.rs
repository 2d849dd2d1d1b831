//! The full view: a node for each state. Parallel transitions are merged, a state's exits share one
//! box, and an ellipsis stands for the states that are left out.

use std::collections::BTreeMap;

use numsys_compiler::preprocessing::AutomatonGraph;
use petgraph::graph::NodeIndex;

use super::picture::{BARE, BOX, PLAIN, Picture, Spelling, mark};

const LEFT_OUT: &str = "style=dashed ";
const SHORTENS: &str = r##"color="#d55e00", fontcolor="#d55e00", penwidth=1.6 "##;

/// The lines of the caption that say how to read it.
pub fn key(states: usize) -> impl Iterator<Item = String> {
    let nodes = "A state is the word held back. A box has the last digit read and the word given.";
    let edges = (states > 1).then_some("A bold step rewrites to a shorter word.");
    [nodes].into_iter().chain(edges).map(String::from)
}

/// The `drawn` states, the start first, and all that leaves them.
pub fn picture(spelling: &Spelling, graph: &AutomatonGraph, drawn: &[NodeIndex]) -> Picture {
    let mut picture = Picture::new();
    let mut nodes = BTreeMap::new();
    for &state in drawn {
        let name = spelling.word(&graph[state].word);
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
                let (read, given) = (spelling.word(&[step.digit]), spelling.word(&target.word));
                exits += &format!("{read}:  {given}\n");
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
            let label = mark(spelling.list(&digits), attributes);
            picture.add_edge(node, nodes[&target], label);
        }
        if !digits_left_out.is_empty() {
            let ellipsis = picture.add_node(mark("…", BARE));
            let label = mark(spelling.list(&digits_left_out), LEFT_OUT);
            picture.add_edge(node, ellipsis, label);
        }
        if !exits.is_empty() {
            let exit_box = picture.add_node(mark(exits, BOX));
            picture.add_edge(node, exit_box, mark("", PLAIN));
        }
    }
    picture
}
