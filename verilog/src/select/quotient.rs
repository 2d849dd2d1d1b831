//! The digit of a quotient, from the projected heads w of W and v of D.
//!
//! The plan defines the cell as w·2^k/v, rounded down. A real divider compares w with multiples of
//! v, and never divides. A complex one divides, but only for the few bits that number the cell.

use numsys_plan::Pair;
use numsys_plan::parallel::Divide;

use super::runs::{Choice, Numbering, choose, look_up, runs};
use crate::code::Code;
use crate::head::project;
use crate::module::{Module, Multiple, Signal, put};
use crate::text::{bits_for, joined, signed_bits};

/// Drives `digit` in a real system: ⌊w·2^k/v⌋ ≥ t just if w·2^k − t·v is 0 or has the sign of v.
pub(super) fn by_comparison(
    module: &mut Module,
    divide: &Divide,
    heads: [&[Signal]; 2],
    code: &Code,
) {
    module.comment("The estimates of W and D.");
    let [w, v] = [("w", heads[0]), ("v", heads[1])]
        .map(|(name, head)| project(module, name, &divide.estimate, 0, head, None));
    let (scale, Pair(left, _)) = (1i128 << divide.quotient_bits, divide.select.corner);
    module.comment(&format!(
        "{scale}w/v reaches a threshold t if {scale}w - tv is 0 or has the sign of v. \
         For a negative v, taking 1 away turns that into a test of the sign alone."
    ));
    let negative = module.wire("negative", 1, &v.sign());
    let (runs, mut choices) = (runs(&divide.select.cells, left), Vec::new());
    for (index, run) in runs.iter().enumerate().skip(1) {
        let bound = (scale << (w.bits - 1)) + (run.start.abs() << (v.bits - 1));
        let bits = signed_bits(-bound - 1, bound);
        let sum = format!(
            "{} - {}",
            module.linear(&[w.times(scale), v.times(-run.start)], bits),
            module.resized(&negative, bits, false)
        );
        let margin = module.wire(format!("margin{index}"), bits, &sum);
        module.drop_bits_of(&margin);
        choices.push(Choice {
            condition: format!("{} == negative", margin.sign()),
            digit: code.literal(run.digit),
        });
    }
    choose(module, choices, &code.literal(runs[0].digit));
}

/// Drives `digit` in a complex system, from the cell w·v̄·2^k/(v·v̄).
pub(super) fn by_division(
    module: &mut Module,
    divide: &Divide,
    heads: [&[Signal]; 2],
    code: &Code,
) {
    let Divide {
        select: table,
        trace,
        norm,
        ..
    } = divide;
    module.comment(&format!(
        "The estimates w = a + bt of W and v = c + dt of D, where t*t + {trace}*t + {norm} = 0."
    ));
    let mut part = |name, head, axis| project(module, name, &divide.estimate, axis, head, None);
    let [a, b] = [part("a", heads[0], 0), part("b", heads[0], 1)];
    let [c, d] = [part("c", heads[1], 0), part("d", heads[1], 1)];

    module.comment("w times the conjugate of v, and the squared modulus of v.");
    let mut product = |x: &Signal, y: &Signal| {
        let product = format!("$signed({x}) * $signed({y})");
        module.wire(format!("{x}{y}"), x.bits + y.bits, &product)
    };
    let (ad, cc, dd) = (product(&a, &d), product(&c, &c), product(&d, &d));
    let across = vec![
        product(&a, &c).times(1),
        ad.times(-trace),
        product(&b, &d).times(*norm),
    ];
    let up = vec![product(&b, &c).times(1), ad.times(-1)];
    let mut square = vec![cc.times(1), dd.times(*norm)];
    if *trace != 0 {
        square.push(product(&c, &d).times(-trace));
    }
    // Each factor of a product has a sign bit, so a product of n bits is at most 2^(n − 2).
    let greatest = |term: &Multiple| term.factor.abs() << (term.signal.bits - 2);
    let bits = signed_bits(0, square.iter().map(greatest).sum());
    let sum = module.linear(&square, bits);
    let square = module.wire("square", bits, &sum);

    let mut coordinate = |name: &str, mut terms: Vec<Multiple>, first: i64, count: usize| {
        module.comment(&format!(
            "The {name} of w/v, counted from {first}, one bit at a time."
        ));
        for term in &mut terms {
            term.factor <<= divide.quotient_bits;
        }
        terms.push(square.times(-first));
        let quotient = Signal::new(name, bits_for(count));
        restoring_division(module, &terms, &square, &quotient);
        quotient
    };
    let Pair(left, bottom) = table.corner;
    let column = coordinate("column", across, left, table.columns);
    let row = coordinate("row", up, bottom, table.rows());
    look_up(module, table, code, [&column, &row], Numbering::FromCorner);
}

/// Declares `quotient` as the sum of `terms` over `divisor`, rounded down. The divisor is positive,
/// and the quotient is not negative and fits its bits, since every estimate falls in the table.
fn restoring_division(
    module: &mut Module,
    terms: &[Multiple],
    divisor: &Signal,
    quotient: &Signal,
) {
    let (size, steps) = (divisor.bits - 1, quotient.bits);
    let sum = module.linear(terms, size + steps);
    let dividend = module.wire(format!("{quotient}_dividend"), size + steps, &sum);
    module.declare(quotient);
    let mut remainder = dividend.part(steps, size);
    for bit in (0..steps).rev() {
        let next = joined([remainder, dividend.part(bit, 1)]);
        let next = module.wire(format!("{quotient}_left{bit}"), size + 1, &next);
        let trial = format!("{next} - {divisor}");
        let trial = module.wire(format!("{quotient}_trial{bit}"), size + 1, &trial);
        put!(
            module,
            "assign {} = ~{};",
            quotient.part(bit, 1),
            trial.sign()
        );
        let (restored, reduced) = (next.part(0, size), trial.part(0, size));
        remainder = format!("{} ? {restored} : {reduced}", trial.sign());
        if bit == 0 {
            module.drop_bits_of(&trial);
        }
    }
}
