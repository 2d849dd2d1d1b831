//! The automaton that normalises a divisor, with each state held as a word that leads to it.
//!
//! Most transitions then just append the digit read, and leave at a fixed length. Only the others,
//! which are the rewriting rules, are listed.

use std::collections::BTreeMap;

use numsys_plan::parallel::{Divide, Plan};
use numsys_plan::{Automaton, StateId, Transition};

use crate::code::Code;
use crate::text::{Module, Signal, bits_for, decimal, input, joined, output, printable, put};

/// The automaton, with its states spelt out.
#[derive(Debug)]
pub(crate) struct Normaliser<'a> {
    automaton: &'a Automaton,
    plan: &'a Plan,
    /// A shortest word for each state that can be reached. None starts with 0.
    words: BTreeMap<StateId, Vec<u8>>,
    /// The digits of the register that holds a word, at least δ + 1.
    pub capacity: usize,
}

impl<'a> Normaliser<'a> {
    pub fn new(plan: &'a Plan, divide: &'a Divide) -> Normaliser<'a> {
        let automaton = &divide.preprocessing;
        let mut words = BTreeMap::from([(StateId::START, Vec::new())]);
        let mut queue = std::collections::VecDeque::from([StateId::START]);
        while let Some(state) = queue.pop_front() {
            for digit in (0..plan.digits).map(|digit| digit as u8) {
                if let Transition::To(next) = automaton.read(state, digit)
                    && !words.contains_key(&next)
                {
                    words.insert(next, [&words[&state][..], &[digit]].concat());
                    queue.push_back(next);
                }
            }
        }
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

    /// A module that maps a word with its newest digit to the word that replaces it.
    pub fn module(&self, name: &str, code: &Code) -> String {
        let (window, length_bits) = (self.automaton.window, self.length_bits());
        // What is read and what is given both fit in this many digits.
        let longest = self.words.values().map(Vec::len).max().unwrap_or(0);
        let span = window.max(longest + 1);
        let literal = |word: &[u8]| {
            let padded = [&vec![self.plan.zero; span - word.len()], word].concat();
            let digits = padded
                .iter()
                .map(|&digit| format!("{:01$b}", code.of(digit), code.bits));
            format!("{}'b{}", span * code.bits, Vec::from_iter(digits).join("_"))
        };
        let mut rules: BTreeMap<_, Vec<String>> = BTreeMap::new();
        for (&state, word) in &self.words {
            for digit in (0..self.plan.digits).map(|digit| digit as u8) {
                let read = [&word[..], &[digit]].concat();
                let given = match self.automaton.read(state, digit) {
                    Transition::To(next) => (false, &self.words[&next][..]),
                    Transition::Exit(word) => (true, word),
                };
                if given != (read.len() == window, &read[..]) {
                    rules.entry(given).or_default().push(literal(&read));
                }
            }
        }

        let mut module = Module::default();
        let [word, next_word] =
            ["word", "next_word"].map(|name| Signal::new(name, self.capacity * code.bits));
        let [length, next_length] =
            ["length", "next_length"].map(|name| Signal::new(name, length_bits));
        let (bits, all) = (span * code.bits, 1 + length_bits + span * code.bits);
        put!(
            module,
            "function [{}:0] rewrite(input [{}:0] size, input [{}:0] digits);\n  case (digits)",
            all - 1,
            length_bits - 1,
            bits - 1
        );
        for ((leaves, given), labels) in &rules {
            let names = given
                .iter()
                .map(|&digit| printable(&self.plan.inner[usize::from(digit)]));
            let names = Vec::from_iter(names).join(" ");
            let value = format!(
                "1'b{}, {}, {}",
                u8::from(*leaves),
                decimal(length_bits, given.len() as i128),
                literal(given)
            );
            module.lines(&crate::text::wrapped(
                &format!("{}:", labels.join(", ")),
                "    ",
                "    ",
            ));
            put!(module, "        rewrite = {{{value}}};  // to [{names}]");
        }
        put!(
            module,
            "    default: rewrite = {{size == {}, size, digits}};\n  endcase\nendfunction",
            decimal(length_bits, window as i128)
        );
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
