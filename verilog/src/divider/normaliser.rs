//! The automaton that normalises a divisor, with each state held as a word that leads to it.
//!
//! Most transitions then just append the digit read, and leave at a fixed length. Only the others,
//! which are the rewriting rules, are listed.

use std::collections::BTreeMap;

use numsys_plan::parallel::{Divide, ParallelPlan};
use numsys_plan::{Automaton, StateId, Transition};
use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::visit::{Bfs, EdgeRef, Walker};

use crate::code::Code;
use crate::module::{Module, Signal, input, output, put};
use crate::text::{bits_for, decimal, joined, printable, wrapped};

/// What replaces a word.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Replacement<'a> {
    /// Whether the automaton leaves with it.
    is_normal: bool,
    word: &'a [u8],
}

/// For each state that can be reached, the shortest word that leads to it, and the first of those.
fn shortest_words(automaton: &Automaton) -> BTreeMap<StateId, Vec<u8>> {
    let mut graph = DiGraph::<StateId, u8>::new();
    for state in 0..automaton.states {
        graph.add_node(StateId(state as u16));
    }
    let node = |state: StateId| NodeIndex::new(usize::from(state.0));
    for from in graph.node_indices() {
        // A node lists its edges from the one added last, so this lists them by ascending digit.
        for digit in (0..automaton.digits).rev().map(|digit| digit as u8) {
            if let Transition::To(next) = automaton.read(graph[from], digit) {
                graph.add_edge(from, node(next), digit);
            }
        }
    }
    let mut words = BTreeMap::from([(StateId::START, Vec::new())]);
    for from in Bfs::new(&graph, node(StateId::START)).iter(&graph) {
        let word = words[&graph[from]].clone();
        for edge in graph.edges(from) {
            let longer = || [&word[..], &[*edge.weight()]].concat();
            words.entry(graph[edge.target()]).or_insert_with(longer);
        }
    }
    words
}

/// The automaton, with its states spelt out.
#[derive(Debug)]
pub(crate) struct Normaliser<'a> {
    automaton: &'a Automaton,
    plan: &'a ParallelPlan,
    /// A shortest word for each state that can be reached. None starts with 0.
    words: BTreeMap<StateId, Vec<u8>>,
    /// The digits of the register that holds a word, at least δ + 1.
    pub capacity: usize,
}

impl<'a> Normaliser<'a> {
    pub fn new(plan: &'a ParallelPlan, divide: &'a Divide) -> Normaliser<'a> {
        let automaton = &divide.preprocessing;
        let words = shortest_words(automaton);
        let longest = words.values().map(Vec::len).max().unwrap_or(0);
        let capacity = longest.max(divide.delay) + 1;
        Normaliser {
            automaton,
            plan,
            words,
            capacity,
        }
    }

    /// The most zeros that follow a non-zero divisor before the automaton leaves.
    pub fn longest_wait(&self) -> usize {
        let wait = |mut state: StateId| {
            (1..=self.automaton.states).find(|_| match self.automaton.read(state, self.plan.zero) {
                Transition::To(next) => {
                    state = next;
                    false
                }
                Transition::Exit(_) => true,
            })
        };
        self.words
            .keys()
            .copied()
            .filter_map(wait)
            .max()
            .unwrap_or(0)
    }

    /// The bits of a word's length.
    pub fn length_bits(&self) -> usize {
        bits_for(self.capacity + 1)
    }

    /// The transitions that do more than append a digit: each replacement, with the words that get it.
    fn rules(&self) -> BTreeMap<Replacement<'_>, Vec<Vec<u8>>> {
        let mut rules: BTreeMap<_, Vec<_>> = BTreeMap::new();
        for (&state, word) in &self.words {
            for digit in (0..self.plan.digits).map(|digit| digit as u8) {
                let read = [&word[..], &[digit]].concat();
                let (is_normal, word) = match self.automaton.read(state, digit) {
                    Transition::To(next) => (false, &self.words[&next][..]),
                    Transition::Exit(word) => (true, word),
                };
                if word != read || is_normal != (read.len() == self.automaton.window) {
                    rules
                        .entry(Replacement { is_normal, word })
                        .or_default()
                        .push(read);
                }
            }
        }
        rules
    }

    /// Writes the function `rewrite`, on words that are padded to `digits` digits.
    fn write_rewrite(&self, module: &mut Module, code: &Code, digits: usize) {
        let (length_bits, word_bits) = (self.length_bits(), digits * code.bits);
        let literal = |word: &[u8]| {
            let padded = [&vec![self.plan.zero; digits - word.len()], word].concat();
            let codes = padded
                .iter()
                .map(|&digit| format!("{:01$b}", code.of(digit), code.bits));
            format!("{word_bits}'b{}", Vec::from_iter(codes).join("_"))
        };
        put!(
            module,
            "function {}(input {}, input {});\n  case (digits)",
            Signal::new("rewrite", 1 + length_bits + word_bits).declared(),
            Signal::new("size", length_bits).declared(),
            Signal::new("digits", word_bits).declared()
        );
        for (Replacement { is_normal, word }, replaced) in self.rules() {
            let labels = Vec::from_iter(replaced.iter().map(|read| literal(read))).join(", ");
            module.lines(&wrapped(&format!("{labels}:"), "    ", "    "));
            let names = word
                .iter()
                .map(|&digit| printable(&self.plan.inner[usize::from(digit)]));
            put!(
                module,
                "        rewrite = {{1'b{}, {}, {}}};  // to [{}]",
                u8::from(is_normal),
                decimal(length_bits, word.len() as i128),
                literal(word),
                Vec::from_iter(names).join(" ")
            );
        }
        put!(
            module,
            "    default: rewrite = {{size == {}, size, digits}};\n  endcase\nendfunction",
            decimal(length_bits, self.automaton.window as i128)
        );
    }

    /// A module that maps a word with its newest digit to the word that replaces it.
    pub fn module(&self, name: &str, code: &Code) -> String {
        let (window, mut module) = (self.automaton.window, Module::default());
        // What is read and what is given both fit in this many digits.
        let longest = self.words.values().map(Vec::len).max().unwrap_or(0);
        let digits = window.max(longest + 1);
        self.write_rewrite(&mut module, code, digits);

        let [word, next_word] =
            ["word", "next_word"].map(|name| Signal::new(name, self.capacity * code.bits));
        let [length, next_length] =
            ["length", "next_length"].map(|name| Signal::new(name, self.length_bits()));
        let bits = digits * code.bits;
        let given = joined([
            "normal".to_owned(),
            next_length.to_string(),
            next_word.part(0, bits),
        ]);
        put!(
            module,
            "assign {given} = rewrite(length, {});",
            word.part(0, bits)
        );
        if let spare @ 1.. = word.bits - bits {
            put!(
                module,
                "assign {} = {};",
                next_word.part(bits, spare),
                word.part(bits, spare)
            );
        }
        let ports = [
            input(&word),
            input(&length),
            output(&next_word),
            output(&next_length),
            "output wire normal".to_owned(),
        ];
        let comment = format!(
            "Rewrites the divisor's leading digits to a word of the same value. A word has its newest \
             digit in the lowest bits, and zeros above its length. It is normal, and so bounded away \
             from 0, when a rule says so, or when it has {window} digits and no rule applies."
        );
        module.finish(&comment, name, &ports)
    }
}
