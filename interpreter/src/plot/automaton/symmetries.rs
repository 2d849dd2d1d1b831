//! The classes of states that the alphabet's symmetries take to each other.

use numsys_compiler::preprocessing::AutomatonGraph;
use petgraph::graph::NodeIndex;

/// The state that stands for each class is its first.
pub struct Classes {
    /// How many symmetries of the alphabet are also symmetries of the automaton.
    pub symmetries: usize,
    first_of_class: Vec<NodeIndex>,
}

impl Classes {
    /// Each of `permutations` is a symmetry of the alphabet, and together they form a group.
    pub fn new(graph: &AutomatonGraph, permutations: &[Vec<u8>]) -> Classes {
        let images = permutations
            .iter()
            .filter_map(|digits| images(graph, digits));
        let images: Vec<Vec<NodeIndex>> = images.collect();
        let first = |state: NodeIndex| {
            let class = images.iter().map(|image| image[state.index()]);
            class.fold(state, NodeIndex::min)
        };
        Classes {
            symmetries: images.len(),
            first_of_class: graph.states().map(first).collect(),
        }
    }

    pub fn standing_for(&self, state: NodeIndex) -> NodeIndex {
        self.first_of_class[state.index()]
    }

    pub fn stands_for_class(&self, state: NodeIndex) -> bool {
        self.standing_for(state) == state
    }
}

/// The state that each is taken to when every digit read is permuted, unless the automaton treats
/// some word and its image differently.
fn images(graph: &AutomatonGraph, permutation: &[u8]) -> Option<Vec<NodeIndex>> {
    let start = graph.states().next()?;
    let mut images = vec![None; graph.states().len()];
    images[start.index()] = Some(start);
    let mut waiting = vec![(start, start)];
    while let Some((state, image)) = waiting.pop() {
        let steps_of_image: Vec<_> = graph.transitions(image).collect();
        for step in graph.transitions(state) {
            let permuted = permutation[usize::from(step.digit)];
            let target_image = steps_of_image[usize::from(permuted)].target;
            let (node, node_image) = (&graph[step.target], &graph[target_image]);
            if node.is_exit != node_image.is_exit || node.word.len() != node_image.word.len() {
                return None;
            }
            if node.is_exit {
                continue;
            }
            match images[step.target.index()].replace(target_image) {
                None => waiting.push((step.target, target_image)),
                Some(earlier) if earlier != target_image => return None,
                Some(_) => {}
            }
        }
    }
    images.into_iter().collect()
}
