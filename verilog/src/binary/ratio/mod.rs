//! Quotients and square roots on binary words.
//!
//! Each takes two clocks. In the first, `intake` normalises the divisor or the radicand. The second is a whole
//! step: the residual's adder, and then `select`. Each file has its part of the model beside its Verilog.

mod intake;
mod products;
mod quotient;
mod residual;
mod root;
mod select;
mod tangents;

pub(super) use quotient::Divider;
pub(super) use root::SquareRoot;

use numsys_plan::hardware::{Accumulator, Format, Normaliser, RatioSelect, Served};

/// The clocks from a pair to its digit.
const LATENCY: usize = 2;

/// The widths of a word, for the header.
fn widths(format: &Format) -> String {
    Vec::from_iter(format.bits.iter().map(usize::to_string)).join(" + ")
}

/// The header's lines on the error of Select's estimate.
fn budget(select: &RatioSelect) -> Vec<String> {
    let errors = select.errors;
    vec![format!(
        "Select is proved to keep the residual bounded if it sees it within {:.2e} units of the digit. The \
         words' lost digits and rounding take {:.2e} of that, and the bits that Select leaves out {:.2e}. \
         So the digits start an exact expansion of the result.",
        errors.tolerance,
        errors.of_words,
        errors.in_all - errors.of_words
    )]
}

/// `variable` + `offset`, as a factor or an exponent.
fn plus(variable: &str, offset: i64) -> String {
    match offset {
        0 => variable.to_owned(),
        ..0 => format!("({variable} - {})", -offset),
        _ => format!("({variable} + {offset})"),
    }
}

/// The header's condition on the operands whose wait is bounded.
fn served(noun: &str, normaliser: &Normaliser) -> String {
    match (normaliser.waits.served, normaliser.noisy_bits) {
        (Served::Size(places), _) => {
            format!("If the {noun} is at least |base|^-{places} in modulus,")
        }
        (Served::Digits(digits), None) => {
            format!("If the {noun} has at most {digits} digits and is not 0,")
        }
        (Served::Digits(digits), Some(_)) => {
            format!("If the {noun} is as large as some digit other than 0 is in place {digits},")
        }
    }
}

/// What the operand was, if its zero flag is high.
fn meaning_of_zero(normaliser: &Normaliser) -> &'static str {
    match (normaliser.waits.served, normaliser.noisy_bits) {
        (Served::Size(_), _) => "0, or too small for the port of e or for the pairs that came",
        (Served::Digits(_), None) => "0 throughout",
        (Served::Digits(_), Some(_)) => "0 or too small",
    }
}

/// The header's words on the registers of an operand and of the result.
fn kind_of_words(operand: &Normaliser, result: &Accumulator) -> String {
    match operand.noisy_bits {
        None => format!(
            "exact, and keep {} digits of the result",
            result.weights.len()
        ),
        Some(_) => "rounded, in fixed point".to_owned(),
    }
}
