//! Select: from heads to a digit. Its size does not depend on the number of digits.
//!
//! Each module here is combinational, and gives exactly the digit that the plan's table has for the
//! heads' cell. `runs` writes that table, and `quotient` finds the cell of W/D.

mod quotient;
mod runs;

use numsys_plan::Pair;
use numsys_plan::parallel::{Divide, Multiply};

use self::runs::{Choice, Numbering, choose, look_up, runs};
use crate::code::Code;
use crate::head::project;
use crate::module::{Module, Signal, input, output};
use crate::text::{decimal, signed_bits};

/// The module that selects a product's digit from `head`.
pub(crate) fn of_product(name: &str, multiply: &Multiply, head: &[Signal], code: &Code) -> String {
    let (table, mut module) = (&multiply.select, Module::default());
    let Pair(left, bottom) = table.corner;
    module.comment("The cell of the table that holds W.");
    let mut coordinate = |name, axis: usize, first: i64, count: usize| {
        let bits = signed_bits(first.into(), i128::from(first) + count as i128 - 1);
        project(
            &mut module,
            name,
            &multiply.estimate,
            axis,
            head,
            Some(bits),
        )
    };
    let column = coordinate("column", 0, left, table.columns);
    if table.rows() > 1 {
        let row = coordinate("row", 1, bottom, table.rows());
        look_up(&mut module, table, code, [&column, &row], Numbering::Signed);
    } else {
        let runs = runs(&table.cells, left);
        let choices = runs[1..].iter().map(|run| {
            let threshold = decimal(column.bits, run.start).replace("'d", "'sd");
            Choice {
                condition: format!("$signed({column}) >= {threshold}"),
                digit: code.literal(run.digit),
            }
        });
        choose(&mut module, choices.collect(), &code.literal(runs[0].digit));
    }
    let comment = "Selects a digit from the head of the residual W.";
    finish(module, comment, name, head, code)
}

/// The module that selects a quotient's digit from the heads of W and D.
pub(crate) fn of_quotient(
    name: &str,
    divide: &Divide,
    heads: [&[Signal]; 2],
    code: &Code,
) -> String {
    let mut module = Module::default();
    match divide
        .estimate
        .weights
        .iter()
        .all(|&Pair(_, imaginary)| imaginary == 0)
    {
        true => quotient::by_comparison(&mut module, divide, heads, code),
        false => quotient::by_division(&mut module, divide, heads, code),
    }
    let comment = "Selects a digit from the heads of the residual W and of the divisor D.";
    finish(module, comment, name, &heads.concat(), code)
}

fn finish(module: Module, comment: &str, name: &str, inputs: &[Signal], code: &Code) -> String {
    let mut ports = Vec::from_iter(inputs.iter().map(input));
    ports.push(output(&Signal::new("digit", code.bits)));
    module.finish(comment, name, &ports)
}
