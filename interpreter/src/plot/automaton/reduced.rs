//! The reduced view: a box for each class of symmetric states. Only the step that first leads to a
//! box is an arrow, so the arrows form a tree. Every other step is a line of text in its box.

use std::collections::{BTreeMap, BTreeSet};

use numsys_compiler::preprocessing::AutomatonGraph;
use petgraph::graph::NodeIndex;

use super::picture::{BOX, PLAIN, Picture, Spelling, mark};
use super::symmetries::Classes;

/// The lines of the caption that say how to read it.
pub fn key(classes: &Classes, boxes: usize, states: usize) -> impl Iterator<Item = String> {
    let reduction = (classes.symmetries > 1).then(|| {
        let symmetries = classes.symmetries;
        format!(
            "{boxes} boxes stand for {states} states, through the alphabet's {symmetries} symmetries."
        )
    });
    let boxes = "A box has the word held back, in brackets, and then what each digit that has no arrow leads to.";
    reduction.into_iter().chain([boxes.to_owned()])
}

/// The `drawn` states, which stand for their classes, with the start first.
pub fn picture(
    spelling: &Spelling,
    graph: &AutomatonGraph,
    classes: &Classes,
    drawn: &[NodeIndex],
) -> Picture {
    let places: BTreeMap<NodeIndex, usize> = drawn.iter().copied().zip(0..).collect();
    let (mut picture, mut arrows) = (Picture::new(), Vec::new());
    let mut has_arrow = BTreeSet::from([drawn[0]]);
    for (place, &state) in drawn.iter().enumerate() {
        let word = &graph[state].word;
        let mut lines = vec![format!("[{}]", spelling.word(word))];
        let (mut exits, mut left_out, mut symmetric) = (Vec::new(), Vec::new(), Vec::new());
        for step in graph.transitions(state) {
            let target = &graph[step.target];
            let is_longer = target.word.len() > word.len();
            if target.is_exit {
                exits.push(step.digit);
            } else if !places.contains_key(&classes.standing_for(step.target)) {
                left_out.push(step.digit);
            } else if places
                .get(&step.target)
                .is_some_and(|&to| is_longer && to > place)
                && has_arrow.insert(step.target)
            {
                arrows.push((place, places[&step.target], step.digit));
            } else if is_longer && word.is_empty() {
                symmetric.push(step.digit);
            } else {
                let (read, held) = (spelling.word(&[step.digit]), spelling.word(&target.word));
                lines.push(format!("{read} → [{held}]"));
            }
        }
        let groups = [(symmetric, "by symmetry"), (left_out, "…"), (exits, "end")];
        for (digits, outcome) in groups.iter().filter(|(digits, _)| !digits.is_empty()) {
            lines.push(format!("{} → {outcome}", spelling.list(digits)));
        }
        picture.add_node(mark(lines.join("\n") + "\n", BOX));
    }
    for (from, to, digit) in arrows {
        let label = mark(spelling.word(&[digit]), PLAIN);
        picture.add_edge(NodeIndex::new(from), NodeIndex::new(to), label);
    }
    picture
}
