//! The automaton that preprocesses a divisor, as DOT.

use std::collections::BTreeMap;

use numsys_compiler::preprocessing::Preprocessing;
use numsys_plan::OperatorId;
use numsys_plan::{StateId, Transition};

use super::style::typeset;
use crate::failure::{Failure, Outcome, tell};
use crate::spec::Compiled;
use crate::text::counted;

/// The most states that are drawn unless a depth is asked for.
const LEGIBLE_STATES: usize = 26;
/// The colour of a step that rewrites to a shorter word.
const SHORTENS: &str = "#d55e00";

pub fn figure(compiled: &Compiled, depth: Option<usize>) -> Outcome<String> {
    compiled.proof(OperatorId::DIVIDE)?;
    let name = &compiled.system.name.value;
    let normalisation = compiled.derivation.normalisation.as_ref();
    let found = normalisation
        .and_then(|n| n.preprocessing())
        .ok_or_else(|| {
            Failure::input(format!(
                "{name} has no automaton: its divisors are normalised by value"
            ))
        })?;
    let within = |depth: usize| {
        found
            .words
            .iter()
            .filter(|word| word.len() <= depth)
            .count()
    };
    let legible = (1..=found.automaton.window).rfind(|&depth| within(depth) <= LEGIBLE_STATES);
    let drawn = depth.or(legible).unwrap_or(1);

    let mut caption = format!("{name}: preprocessing of a divisor");
    let states = found.words.len();
    if within(drawn) < states {
        let part = format!("{} of {states} states", within(drawn));
        caption += &format!(" ({part}, up to {})", counted(drawn, "digit"));
        if depth.is_none() {
            let all = found.automaton.window - 1;
            tell(&format!(
                "note: {part} are drawn; `--depth {all}` draws them all"
            ));
        }
    }
    caption += "\nA state is the word held back. A box has the last digit read and the word given.";
    if found.words.len() > 1 {
        caption += "\nA bold step rewrites to a shorter word.";
    }

    let mut dot = format!(
        "digraph {} {{\n  rankdir=LR; nodesep=0.2; ranksep=0.45;\n  fontname=\"Times\"; label={};\n  \
         node [fontname=\"Times\", shape=ellipse, height=0.35, width=0.5, margin=\"0.06,0.02\"];\n  \
         edge [fontname=\"Times\", fontsize=12, arrowsize=0.7];\n  \
         entry [shape=none, label=\"\", width=0]; entry -> s0;\n",
        string(name),
        string(&caption)
    );
    let labels: Vec<String> = compiled
        .system
        .digits
        .iter()
        .map(|d| typeset(&d.text))
        .collect();
    for state in (0..states).filter(|&state| found.words[state].len() <= drawn) {
        dot += &statements(found, &labels, state, drawn);
    }
    Ok(dot + "}\n")
}

/// One state, and all that leaves it.
fn statements(found: &Preprocessing, labels: &[String], state: usize, depth: usize) -> String {
    let spelt = |word: &[u8]| {
        let digits: Vec<&str> = word.iter().map(|&d| &*labels[usize::from(d)]).collect();
        digits.join(" ")
    };
    let word = &found.words[state];
    let name = if word.is_empty() {
        "start".to_owned()
    } else {
        spelt(word)
    };
    let mut dot = format!("  s{state} [label={}];\n", string(&name));

    let mut steps: BTreeMap<usize, Vec<&str>> = BTreeMap::new();
    let (mut hidden, mut exits) = (Vec::new(), Vec::new());
    for (digit, label) in labels.iter().enumerate() {
        match found.automaton.read(StateId(state as u16), digit as u8) {
            Transition::Exit(word) => exits.push(format!("{label}:  {}", spelt(word))),
            Transition::To(StateId(next)) => match found.words[usize::from(next)].len() > depth {
                true => hidden.push(&**label),
                false => steps.entry(usize::from(next)).or_default().push(label),
            },
        }
    }
    for (next, digits) in steps {
        let look = match state > 0 && found.words[next].len() <= word.len() {
            true => format!(", color=\"{SHORTENS}\", fontcolor=\"{SHORTENS}\", penwidth=1.6"),
            false => String::new(),
        };
        dot += &format!(
            "  s{state} -> s{next} [label={}{look}];\n",
            string(&digits.join(", "))
        );
    }
    if !hidden.is_empty() {
        let digits = string(&hidden.join(", "));
        dot += &format!("  h{state} [shape=none, label=\"…\", width=0];\n");
        dot += &format!("  s{state} -> h{state} [label={digits}, style=dashed];\n");
    }
    if !exits.is_empty() {
        let lines: String = exits.iter().map(|exit| escaped(exit) + "\\l").collect();
        dot += &format!(
            "  x{state} [shape=box, style=filled, fillcolor=\"#f0f0f0\", fontsize=11, \
             margin=\"0.08,0.04\", label=\"{lines}\"];\n  s{state} -> x{state};\n"
        );
    }
    dot
}

fn string(text: &str) -> String {
    format!("\"{}\"", escaped(text))
}

fn escaped(text: &str) -> String {
    let text = text.replace('\\', "\\\\").replace('"', "\\\"");
    text.replace('&', "&amp;").replace('\n', "\\n")
}
