//! A polynomial stage as a circuit: its Verilog, its model, and what the header says of it.

mod model;
mod netlist;

use std::collections::BTreeSet;

use numsys_plan::hardware::{Addend, ErrorBudget, Factor, Format, Held, IBig, PolynomialStage};

use super::select;
use crate::circuit::{Circuit, Loading, Outcome};
use crate::code::Code;
use crate::header::rounded_up;
use crate::module::Signal;

/// The clocks of a stage that holds operands: one for their words, one for the increment, and one for the
/// residual and its digit. A sum of digits needs only the last.
const LATENCY_WITH_WORDS: usize = 3;

/// The words of operands that the addends read.
fn held_words(stage: &PolynomialStage) -> BTreeSet<Held> {
    let words = stage.addends.iter().filter_map(|addend| match *addend {
        Addend::Product { word, .. } => Some(word),
        Addend::First { loaded, .. } => Some(Held::Loaded(loaded)),
        Addend::Digit { .. } => None,
    });
    words.collect()
}

impl Circuit for PolynomialStage {
    fn delay(&self) -> usize {
        self.delay
    }

    fn latency(&self) -> usize {
        if self.weights.is_empty() {
            1
        } else {
            LATENCY_WITH_WORDS
        }
    }

    fn loading(&self, operand: usize) -> Option<Loading<'_>> {
        held_words(self)
            .contains(&Held::Loaded(operand))
            .then(|| Loading {
                format: &self.operand_format,
                meaning: format!(
                    "its value times {}, as {}. It must be the value of a fraction of {} digits.",
                    factor(&self.scale.operand),
                    layout(self, &self.operand_format),
                    self.weights.len(),
                ),
                word: Box::new(|digits| model::word_of(self, digits)),
            })
    }

    fn modules(&self, name: &str, operands: &[Signal], code: &Code) -> Vec<String> {
        vec![netlist::module(self, name, operands, code)]
    }

    fn run(&self, operands: &[Vec<u8>]) -> Outcome {
        Outcome {
            digits: model::digits(self, operands),
            ..Outcome::default()
        }
    }

    fn operation(&self, formula: &str) -> String {
        operation(formula, self.delay, self.digits)
    }

    fn formats(&self) -> Vec<String> {
        let kind = if self.scale.is_exact {
            "exactly"
        } else {
            "rounded"
        };
        let word = |what: &str, scale: &Factor, format: &Format| {
            format!(
                "{what} times {}, {kind}: {}.",
                factor(scale),
                layout(self, format)
            )
        };
        let operand = format!("The first {} digits of an operand,", self.weights.len());
        let operand = word(&operand, &self.scale.operand, &self.operand_format);
        let others = [
            word("The residual,", &self.scale.residual, &self.residual_format),
            select::description(&self.select),
        ];
        let operand = (!self.weights.is_empty()).then_some(operand);
        operand.into_iter().chain(others).collect()
    }

    fn budget(&self) -> Vec<String> {
        let ErrorBudget {
            remainder,
            truncation,
            inherited,
            total,
        } = self.budget;
        let parts = [
            (
                remainder,
                "units of the last digit are what Select may leave of the residual",
            ),
            (
                truncation,
                "come from products of digits that the operands' words do not keep",
            ),
            (
                inherited,
                "come from the errors of earlier stages, and from digits that are not read",
            ),
            (total, "is their sum"),
        ];
        let parts = parts.into_iter().filter(|(units, _)| *units > 0.0);
        let count = if truncation + inherited > 0.0 {
            usize::MAX
        } else {
            1
        };
        parts
            .take(count)
            .map(|(units, source)| format!("{} {source}.", rounded_up(units)))
            .collect()
    }

    fn larger_error(&self) -> Option<f64> {
        (self.budget.inherited > 0.0).then_some(self.budget.total)
    }
}

/// The header's words on a polynomial whose result has this exponent, and at most these `digits`.
pub(super) fn operation(formula: &str, exponent: usize, digits: Option<usize>) -> String {
    let end = match digits {
        Some(digits) => {
            format!(". Pairs after the first {digits} give nothing, and their digits do not count.")
        }
        None => ", for any number of pairs.".to_owned(),
    };
    format!("{formula} = base^{exponent} * R. Pair k gives digit k{end}")
}

fn factor(factor: &Factor) -> String {
    let parts = [
        (factor.multiple != IBig::ONE).then(|| factor.multiple.to_string()),
        (factor.power_of_two != 0).then(|| format!("2^{}", factor.power_of_two)),
        (factor.power_of_base != 0).then(|| format!("base^{}", factor.power_of_base)),
    ];
    match Vec::from_iter(parts.into_iter().flatten()).join(" * ") {
        none if none.is_empty() => "1".to_owned(),
        product => product,
    }
}

/// The coordinates of a word of this format.
fn layout(stage: &PolynomialStage, format: &Format) -> String {
    if let [bits] = format.bits[..] {
        return format!("{bits} bits in two's complement");
    }
    let parts = format.bits.iter().zip(&stage.scale.basis);
    let parts =
        Vec::from_iter(parts.map(|(bits, member)| format!("{bits} bits that count {member}")));
    format!("{}, each in two's complement", parts.join(", then "))
}
