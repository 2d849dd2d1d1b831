//! The module that turns one operand's word into digits, and its model.

use numsys_plan::hardware::{InputConverter, Word, add};

use super::Wrapped;
use super::ports::{bits, parts};
use super::top::Part;
use crate::binary::select;
use crate::binary::words::{Bus, Sum};
use crate::module::{Module, Signal, put};

/// Its inputs other than the word.
pub(super) const CONTROLS: [&str; 4] = ["clk", "rst", "fed_words", "fed_valid"];

/// Its ports for the word.
pub(super) fn word(input: &InputConverter) -> Vec<Signal> {
    parts("word", "word", &input.port)
}

pub(super) fn part(unit: &Wrapped, input: &InputConverter) -> Part {
    let (mut body, alphabet) = (Module::default(), &unit.core.alphabet);
    let (code, format) = (&alphabet.code, &input.residual_format);
    let digit = Signal::new("digit", code.bits);

    body.comment("The first residual is base * word.");
    let signed = word(input)
        .into_iter()
        .map(|part| match input.port.is_signed {
            true => part,
            false => body.wire("signed_word", part.bits + 1, &format!("{{1'b0, {part}}}")),
        });
    let signed = Bus {
        coordinates: signed.collect(),
    };
    let mut sum = Sum::new(format);
    sum.add_map(&mut body, &input.load, &signed);
    let first = sum.finish(&mut body, "first_residual");

    body.comment("Each later one is base * (residual - digit).");
    let residual = Bus::register(&mut body, "residual", format);
    let mut sum = Sum::new(format);
    sum.add_map(&mut body, &input.times_base, &residual);
    sum.add_digit_word(&mut body, "taken", &digit, code, &input.taken);
    let later = sum.finish(&mut body, "later_residual");
    let next = Bus::wire(&mut body, "next_residual", format, |_, at| {
        format!(
            "fed_words ? {} : {}",
            first.coordinates[at], later.coordinates[at]
        )
    });
    select::digit(&mut body, "selected", &input.select, &next, code);
    put!(
        body,
        "
always @(posedge clk) begin
  if (fed_words || fed_valid) {residual} <= {next};
  if (rst) digit <= {};
  else if (fed_words || fed_valid) digit <= selected;
end",
        code.literal(alphabet.zero)
    );
    Part {
        role: "converter",
        comment: "Turns a word into digits. It has the first in the clock after the word is taken.",
        body,
        inputs: [bits(&CONTROLS), word(input)].concat(),
        registers: vec![digit],
        wires: Vec::new(),
    }
}

/// The first `count` digits that it gives for the parts of `word`.
pub(super) fn digits(input: &InputConverter, word: &Word, count: usize) -> Vec<u8> {
    let mut next = input.load.apply(word);
    let step = |_| {
        let residual = input.residual_format.wrap(std::mem::take(&mut next));
        let digit = input.select.digit(&residual);
        let digit = digit.expect("the residual is proved to stay in the table");
        next = input.times_base.apply(&residual);
        add(&mut next, &input.taken[usize::from(digit)]);
        digit
    };
    (0..count).map(step).collect()
}
