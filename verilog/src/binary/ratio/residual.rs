//! The residual's adder, as a quotient and a root both have it.

use numsys_plan::hardware::{Map, Residual, Word, add};

use crate::binary::words::{Bus, Sum};
use crate::code::Code;
use crate::module::{Module, Signal, put};
use crate::text::decimal;

/// A word that the last digit multiplies, and the maps that say what each digit then takes from W.
pub(super) struct Subtracted<'a, W> {
    pub name: &'a str,
    pub maps: &'a [Map],
    pub word: &'a W,
}

/// β·W, less the products of the `last` digit, plus what the operand's `digit` adds. It is yet to be wrapped.
pub(super) fn next(
    residual: &Residual,
    word: &Word,
    last: u8,
    subtracted: &[Subtracted<Word>],
    digit: u8,
) -> Word {
    let mut next = if residual.subtracts_first {
        word.clone()
    } else {
        residual.base.apply(word)
    };
    for Subtracted { maps, word, .. } in subtracted {
        add(&mut next, &maps[usize::from(last)].apply(word));
    }
    if residual.subtracts_first {
        next = residual.base.apply(&residual.format.wrap(next));
    }
    add(&mut next, &residual.increments[usize::from(digit)]);
    next
}

/// The same as a sum, to which more may be added.
pub(super) fn write_next(
    module: &mut Module,
    residual: &Residual,
    code: &Code,
    word: &Bus,
    last: &Signal,
    subtracted: &[Subtracted<Bus>],
    digit: &Signal,
) -> Sum {
    let mut sum = Sum::new(&residual.format);
    match residual.subtracts_first {
        true => sum.add(module, word),
        false => sum.add_map(module, &residual.base, word),
    }
    for Subtracted { name, maps, word } in subtracted {
        sum.add_digit_product(module, name, last, code, maps, word);
    }
    if residual.subtracts_first {
        let left =
            std::mem::replace(&mut sum, Sum::new(&residual.format)).finish(module, "residual_left");
        sum.add_map(module, &residual.base, &left);
    }
    sum.add_digit_word(module, "increment", digit, code, &residual.increments);
    sum
}

/// Clocks W in each clock in which `condition` holds. A step also clocks the result so far, and `last`.
/// Each pair of buses is a register and its next value.
pub(super) fn write_step(
    module: &mut Module,
    condition: &str,
    residual: [&Bus; 2],
    result: [&Bus; 2],
    last: &Signal,
) {
    let zero = |bus: &Bus| decimal(bus.format().total_bits(), 0);
    let ([word, next], [result, longer]) = (residual, result);
    put!(
        module,
        "always @(posedge clk)
  if (clear) begin
    {word} <= {};
    {result} <= {};
    {last} <= {};
  end else begin
    if ({condition}) {word} <= {next};
    if (stepping) {{{result}, {last}}} <= {{{longer}, selected}};
  end",
        zero(word),
        zero(result),
        decimal(last.bits, 0),
    );
}
