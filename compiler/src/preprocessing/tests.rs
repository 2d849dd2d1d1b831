//! The graph of an automaton against its packed form, and against exact values.

use numsys_algebra::Element;
use numsys_plan::{StateId, Transition};
use numsys_spec::Source;
use petgraph::visit::{Dfs, Walker};

use super::*;

fn system(body: &str) -> System {
    let source = Source::new("test.nsys", format!("system Test {{ {body} }}"));
    numsys_spec::read(&source).systems.remove(0)
}

/// The value of `word`, read as an integer.
fn value(system: &System, word: &[u8]) -> Element {
    word.iter().fold(system.field.zero(), |value, &digit| {
        &system.field.mul(&value, system.algebraic_base().unwrap())
            + &system.digits[usize::from(digit)].value
    })
}

fn assert_is_sound(system: &System, graph: &AutomatonGraph, automaton: &Automaton) {
    let (digraph, start) = (graph.digraph(), graph.states().next().unwrap());
    assert_eq!(
        Dfs::new(digraph, start).iter(digraph).count(),
        digraph.node_count()
    );
    for state in graph.states() {
        for Step { digit, target } in graph.transitions(state) {
            let read = [&graph[state].word[..], &[digit]].concat();
            assert_eq!(value(system, &read), value(system, &graph[target].word));
            let expected = match graph[target].is_exit {
                true => Transition::Exit(&graph[target].word),
                false => Transition::To(StateId(target.index() as u16)),
            };
            assert_eq!(
                automaton.read(StateId(state.index() as u16), digit),
                expected
            );
        }
    }
}

#[test]
fn derived_automata_keep_the_value_and_pack_as_they_are() {
    for (body, window) in [
        ("base = 2; alphabet = -1..=1;", 4),
        ("base = 5; alphabet = {3, -1, 0, 1, -3, 2, -2};", 1),
        ("base = root(x^3 - x^2 - x - 1); alphabet = -1..=1;", 5),
        ("base = -1 + i; alphabet = {0, ±1, ±i};", 6),
    ] {
        let system = system(body);
        let Derived::Found(found) = derive(&system, &Geometry::new(&system), window) else {
            panic!("no automaton for {body}");
        };
        assert_eq!(found.automaton.window, window);
        assert_is_sound(&system, &found.graph, &found.automaton);
    }
}

#[test]
fn written_states_that_no_digits_tell_apart_are_merged() {
    // Once [1, 0] is held back, each digit gives the same word as it does after [2].
    let rules = "rule [1, -1] -> [0, 1]; rule [1, -2] -> [0, 0]; rule [2, -2] -> [0, 2]; \
        rule [1, 0, -2] -> [0, 0, 2]; rule [1, 0, -1] -> [0, 2, -1]; rule [1, 0, 0] -> [0, 2, 0]; \
        rule [1, 0, 1] -> [0, 2, 1]; rule [1, 0, 2] -> [0, 2, 2];";
    let system = system(&format!("base = 2; alphabet = -2..=2; {rules}"));
    let rules = &system.rules.as_ref().unwrap().value;
    let graph = written::graph(rules, system.digits.len(), system.zero).unwrap();
    // The start, and ±1 and ±2.
    assert_eq!(graph.states().len(), 5);
    assert_is_sound(&system, &graph, &graph.packed());
}
