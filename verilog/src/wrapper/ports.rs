//! The ports of a wrapped unit. The top module, the header and the bench all follow these lists.

use numsys_plan::hardware::FixedPoint;

use super::Wrapped;
use crate::module::Signal;
use crate::unit::Unit;

/// A port, and the header's words on it.
pub(super) struct Port {
    pub signal: Signal,
    pub meaning: String,
}

fn port(name: &str, bits: usize, meaning: impl Into<String>) -> Port {
    Port {
        signal: Signal::new(name, bits),
        meaning: meaning.into(),
    }
}

/// The signals of a word: `name` in a real system, and otherwise one for each part, with `stem`.
pub(super) fn parts(name: &str, stem: &str, word: &FixedPoint) -> Vec<Signal> {
    match word.parts {
        1 => vec![Signal::new(name, word.bits)],
        _ => Vec::from(["re", "im"].map(|part| Signal::new(format!("{stem}_{part}"), word.bits))),
    }
}

/// The ports `signals` of the parts of `value`.
fn word_ports(signals: Vec<Signal>, value: &str, word: &FixedPoint) -> Vec<Port> {
    let is_sum = value.contains(" + ") || value.contains(" - ");
    let subjects = match word.parts {
        1 if is_sum => vec![format!("({value})")],
        1 => vec![value.to_owned()],
        _ => vec![format!("Re({value})"), format!("Im({value})")],
    };
    let kind = if word.is_signed {
        "in two's complement"
    } else {
        "unsigned"
    };
    let described = |(signal, subject)| Port {
        signal,
        meaning: format!("{subject} * 2^{}, {kind}.", word.fraction_bits),
    };
    signals.into_iter().zip(subjects).map(described).collect()
}

impl Wrapped {
    pub(super) fn has_in_ready(&self) -> bool {
        self.plan.handshake || self.plan.input.is_some()
    }

    /// The inputs that say when something happens.
    pub(super) fn control_inputs(&self) -> Vec<Port> {
        let offered = match self.plan.input {
            Some(_) => "The operands are offered.",
            None => "A pair, which is a digit of each operand, is offered.",
        };
        let mut ports = vec![
            port("clk", 1, "Everything happens at its rising edge."),
            port(
                "rst",
                1,
                "Synchronous reset, active high. One clock of it is enough.",
            ),
            port("in_valid", 1, offered),
        ];
        let taken = "What out_valid offers is taken. While it is low, the outputs hold.";
        ports.extend(self.plan.handshake.then(|| port("out_ready", 1, taken)));
        ports
    }

    /// The inputs that are taken in one transfer.
    pub(super) fn data_inputs(&self) -> Vec<Port> {
        let mut ports = Vec::new();
        if self.plan.input.is_none() {
            ports.push(port("in_last", 1, "This pair ends its operands."));
        } else if self.carries_mark() {
            ports.push(port(
                "in_last",
                1,
                "It is only passed on, to out_last of the result.",
            ));
        }
        for (place, operand) in self.core.operands.iter().enumerate() {
            let value = Unit::value_of(operand, &self.core.operands);
            match self.plan.input.as_ref().filter(|_| self.converts(place)) {
                Some(input) => {
                    let signals = parts(&operand.name, &operand.name, &input.port);
                    ports.extend(word_ports(signals, &value, &input.port));
                }
                None => ports.push(Port {
                    signal: operand.clone(),
                    meaning: crate::header::operand_meaning(&self.core, place),
                }),
            }
        }
        ports
    }

    /// The output `in_ready`, if there is one.
    pub(super) fn ready_output(&self) -> Option<Port> {
        let meaning = "What in_valid offers is taken. It follows from registers alone.";
        self.has_in_ready().then(|| port("in_ready", 1, meaning))
    }

    /// The outputs of the outlet, which are all registers.
    pub(super) fn data_outputs(&self) -> Vec<Port> {
        let (core, steps) = (&self.core, self.steps());
        let mut ports = match &self.plan.output {
            Some(output) => {
                let last = match self.carries_mark() {
                    true => "in_last of these operands.",
                    false => "High with each result.",
                };
                let complete =
                    format!("All {steps} digits came. If not, the word has those that did.");
                let mut ports = vec![
                    port("out_valid", 1, "A result is offered."),
                    port("out_last", 1, last),
                    port("out_complete", 1, complete),
                ];
                let signals = parts("out_value", "out", &output.port);
                ports.extend(word_ports(signals, &core.formula, &output.port));
                ports
            }
            None => self.digit_outputs(),
        };
        let flags = core.circuit.flags().into_iter();
        ports.extend(flags.map(|flag| {
            let meaning = match self.plan.output {
                Some(_) => flag.meaning.replace("out_last", "out_valid"),
                None => flag.meaning,
            };
            port(flag.name, 1, meaning)
        }));
        if self.plan.sign.is_some() {
            let formula = &core.formula;
            ports.push(port(
                "out_positive",
                1,
                format!("{formula} > 0 is certain."),
            ));
            ports.push(port(
                "out_negative",
                1,
                format!("{formula} < 0 is certain."),
            ));
        }
        ports
    }

    fn digit_outputs(&self) -> Vec<Port> {
        let mut ports = match self.plan.handshake {
            true => vec![
                port("out_valid", 1, "A digit is offered."),
                port("out_last", 1, "It ends its result."),
                port(
                    "out_keep",
                    1,
                    "Low if the result has no digit. It is then one 0, which carries out_last.",
                ),
            ],
            false => vec![
                port(
                    "out_valid",
                    1,
                    "High for one clock with each digit of the result.",
                ),
                port(
                    "out_last",
                    1,
                    "High with the last digit, or alone if the result has none.",
                ),
            ],
        };
        let bits = self.core.alphabet.code.bits;
        ports.push(port("result", bits, "The next digit of R = 0.r1 r2 ..."));
        let exponent = self.core.circuit.exponent();
        ports.extend(exponent.map(|exponent| port("exponent", exponent.bits, exponent.meaning)));
        ports
    }
}

/// The signals of `ports`.
pub(super) fn signals(ports: impl IntoIterator<Item = Port>) -> Vec<Signal> {
    ports.into_iter().map(|port| port.signal).collect()
}

/// One-bit signals with these names.
pub(super) fn bits(names: &[&str]) -> Vec<Signal> {
    names.iter().map(|&name| Signal::new(name, 1)).collect()
}
