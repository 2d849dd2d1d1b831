//! Select: from heads to a digit. Its size does not depend on the number of digits.
//!
//! A row of the table is a few runs of equal digits, so it is stored as the columns at which runs
//! start. A real table has one row. A real divider compares W with multiples of D and never divides.

use numsys_plan::parallel::{Divide, Multiply, Select};

use crate::code::Code;
use crate::head::project;
use crate::text::{
    Module, Signal, bits_for, decimal, input, joined, output, put, signed_bits, wrapped,
};

/// The first column of each run of a row, from 0, with its digit.
fn runs(row: &[u8]) -> Vec<(i128, u8)> {
    let starts = (0..row.len()).filter(|&column| column == 0 || row[column] != row[column - 1]);
    starts.map(|column| (column as i128, row[column])).collect()
}

fn rows(select: &Select) -> usize {
    select.cells.len() / select.columns
}

/// Drives `digit` with the first choice whose condition holds, or else with `otherwise`.
fn choose(module: &mut Module, choices: Vec<(String, String)>, otherwise: &str) {
    put!(module, "assign digit =");
    for (condition, digit) in choices.iter().rev() {
        put!(module, "    {condition} ? {digit} :");
    }
    put!(module, "    {otherwise};");
}

/// Drives `digit` from a cell, whose first column and row are at `corner`.
fn look_up(
    module: &mut Module,
    select: &Select,
    code: &Code,
    cell: [&Signal; 2],
    corner: [i128; 2],
    is_signed: bool,
) {
    let [column, row] = cell;
    let mut lines: Vec<(Vec<String>, Vec<_>)> = Vec::new();
    for (index, cells) in (corner[1]..).zip(select.cells.chunks(select.columns)) {
        let (label, runs) = (decimal(row.bits, index), runs(cells));
        match lines.iter_mut().find(|line| line.1 == runs) {
            Some(line) => line.0.push(label),
            None => lines.push((vec![label], runs)),
        }
    }
    let most = lines.iter().map(|line| line.1.len()).max().unwrap_or(1);
    let starts =
        Vec::from_iter((1..most).map(|run| Signal::new(format!("start{run}"), column.bits)));
    let digits = Vec::from_iter((0..most).map(|run| Signal::new(format!("digit{run}"), code.bits)));
    let mut fields = vec![&digits[0]];
    fields.extend(
        starts
            .iter()
            .zip(&digits[1..])
            .flat_map(|(start, digit)| [start, digit]),
    );
    let bits: usize = fields.iter().map(|field| field.bits).sum();

    module.comment(
        "Each row as its first digit, then the column and the digit of each later run. \
         A row with fewer runs repeats its last.",
    );
    put!(
        module,
        "function [{}:0] runs(input [{}:0] index);\n  case (index)",
        bits - 1,
        row.bits - 1
    );
    for (line, (labels, runs)) in lines.iter().enumerate() {
        let mut values = vec![code.literal(runs[0].1)];
        for run in 1..most {
            let (start, digit) = runs[run.min(runs.len() - 1)];
            values.extend([decimal(column.bits, start + corner[0]), code.literal(digit)]);
        }
        let labels = if line + 1 == lines.len() {
            "default".to_owned()
        } else {
            labels.join(", ")
        };
        module.lines(&wrapped(
            &format!("{labels}: runs = {};", joined(values)),
            "    ",
            "        ",
        ));
    }
    put!(module, "  endcase\nendfunction");
    for field in &fields {
        put!(module, "wire {};", field.declared());
    }
    module.statement(&format!(
        "assign {} = runs({row});",
        joined(fields.iter().map(|f| f.to_string()))
    ));
    let reached = |start: &Signal| match is_signed {
        true => format!("$signed({column}) >= $signed({start})"),
        false => format!("{column} >= {start}"),
    };
    let choices = starts
        .iter()
        .zip(&digits[1..])
        .map(|(start, digit)| (reached(start), digit.to_string()));
    choose(module, choices.collect(), &digits[0].name);
}

/// The module that selects a product's digit from `head`.
pub(crate) fn of_product(name: &str, multiply: &Multiply, head: &[Signal], code: &Code) -> String {
    let (select, mut module) = (&multiply.select, Module::default());
    let corner = [select.corner.0, select.corner.1].map(i128::from);
    module.comment("The cell of the table that holds W.");
    let mut coordinate = |name, axis: usize, count: usize| {
        let bits = signed_bits(corner[axis], corner[axis] + count as i128 - 1);
        project(
            &mut module,
            name,
            &multiply.estimate,
            axis,
            head,
            Some(bits),
        )
    };
    let column = coordinate("column", 0, select.columns);
    if rows(select) > 1 {
        let row = coordinate("row", 1, rows(select));
        look_up(&mut module, select, code, [&column, &row], corner, true);
    } else {
        let runs = runs(&select.cells);
        let choices = runs[1..].iter().map(|&(start, digit)| {
            let threshold = decimal(column.bits, start + corner[0]).replace("'d", "'sd");
            (
                format!("$signed({column}) >= {threshold}"),
                code.literal(digit),
            )
        });
        choose(&mut module, choices.collect(), &code.literal(runs[0].1));
    }
    finish(
        module,
        "Selects a digit from the head of the residual W.",
        name,
        head,
        code,
    )
}

/// The module that selects a quotient's digit from the heads of W and D.
pub(crate) fn of_quotient(
    name: &str,
    divide: &Divide,
    heads: [&[Signal]; 2],
    code: &Code,
) -> String {
    let mut module = Module::default();
    match divide.estimate.weights.iter().all(|weight| weight.1 == 0) {
        true => compare(&mut module, divide, heads, code),
        false => divide_heads(&mut module, divide, heads, code),
    }
    let comment = "Selects a digit from the heads of the residual W and of the divisor D.";
    finish(module, comment, name, &heads.concat(), code)
}

fn finish(module: Module, comment: &str, name: &str, inputs: &[Signal], code: &Code) -> String {
    let mut ports = Vec::from_iter(inputs.iter().map(input));
    ports.push(output(&Signal::new("digit", code.bits)));
    module.finish(comment, name, &ports)
}

/// ⌊w·2^k/v⌋ ≥ t just if w·2^k − t·v is 0 or has the sign of v.
fn compare(module: &mut Module, divide: &Divide, heads: [&[Signal]; 2], code: &Code) {
    module.comment("The estimates of W and D.");
    let [w, v] = [("w", heads[0]), ("v", heads[1])]
        .map(|(name, head)| project(module, name, &divide.estimate, 0, head, None));
    let (scale, runs) = (1i128 << divide.quotient_bits, runs(&divide.select.cells));
    module.comment(&format!(
        "{scale}w/v reaches a threshold t if {scale}w - tv is 0 or has the sign of v. \
         For a negative v, taking 1 away turns that into a test of the sign alone."
    ));
    let negative = module.wire("negative", 1, &v.sign());
    let mut choices = Vec::new();
    for (index, &(start, digit)) in runs.iter().enumerate().skip(1) {
        let threshold = start + i128::from(divide.select.corner.0);
        let bound = (scale << (w.bits - 1)) + (threshold.abs() << (v.bits - 1));
        let bits = signed_bits(-bound - 1, bound);
        let terms = [(scale, w.clone()), (-threshold, v.clone())];
        let sum = format!(
            "{} - {}",
            module.linear(&terms, bits),
            module.resized(&negative, bits, false)
        );
        let margin = module.wire(format!("margin{index}"), bits, &sum);
        module.drop_bits_of(&margin);
        choices.push((
            format!("{} == negative", margin.sign()),
            code.literal(digit),
        ));
    }
    choose(module, choices, &code.literal(runs[0].1));
}

/// The cell w·v̄·2^k/(v·v̄), counted from the table's corner, by restoring division.
fn divide_heads(module: &mut Module, divide: &Divide, heads: [&[Signal]; 2], code: &Code) {
    let (select, trace, norm) = (
        &divide.select,
        i128::from(divide.trace),
        i128::from(divide.norm),
    );
    module.comment(&format!(
        "The estimates w = a + bt of W and v = c + dt of D, where t*t + {trace}*t + {norm} = 0."
    ));
    let parts = [("a", 0, 0), ("b", 0, 1), ("c", 1, 0), ("d", 1, 1)];
    let [a, b, c, d] = parts
        .map(|(name, head, axis)| project(module, name, &divide.estimate, axis, heads[head], None));
    module.comment("w times the conjugate of v, and the squared modulus of v.");
    let mut times = |x: &Signal, y: &Signal| {
        let product = format!("$signed({x}) * $signed({y})");
        module.wire(format!("{x}{y}"), x.bits + y.bits, &product)
    };
    let (ad, cc, dd) = (times(&a, &d), times(&c, &c), times(&d, &d));
    let across = vec![
        (1, times(&a, &c)),
        (-trace, ad.clone()),
        (norm, times(&b, &d)),
    ];
    let up = vec![(1, times(&b, &c)), (-1, ad)];
    let mut square = vec![(1, cc), (norm, dd)];
    if trace != 0 {
        square.push((-trace, times(&c, &d)));
    }
    let bound = square
        .iter()
        .map(|(factor, term)| factor.abs() << (term.bits - 2))
        .sum();
    let bits = signed_bits(0, bound);
    let sum = module.linear(&square, bits);
    let square = module.wire("square", bits, &sum);

    let axes = [
        ("column", across, select.corner.0, select.columns),
        ("row", up, select.corner.1, rows(select)),
    ];
    let [column, row] = axes.map(|(name, mut terms, corner, count)| {
        module.comment(&format!(
            "The {name} of w/v, counted from {corner}, one bit at a time."
        ));
        for term in &mut terms {
            term.0 <<= divide.quotient_bits;
        }
        terms.push((-i128::from(corner), square.clone()));
        let (size, steps) = (square.bits - 1, bits_for(count));
        let sum = module.linear(&terms, size + steps);
        let dividend = module.wire(format!("{name}_dividend"), size + steps, &sum);
        let cell = Signal::new(name, steps);
        put!(module, "wire {};", cell.declared());
        let mut left = dividend.part(steps, size);
        for bit in (0..steps).rev() {
            let next = joined([left, dividend.part(bit, 1)]);
            let next = module.wire(format!("{name}_left{bit}"), size + 1, &next);
            let trial = module.wire(
                format!("{name}_trial{bit}"),
                size + 1,
                &format!("{next} - {square}"),
            );
            put!(module, "assign {} = ~{};", cell.part(bit, 1), trial.sign());
            left = format!(
                "{} ? {} : {}",
                trial.sign(),
                next.part(0, size),
                trial.part(0, size)
            );
            if bit == 0 {
                module.drop_bits_of(&trial);
            }
        }
        cell
    });
    look_up(module, select, code, [&column, &row], [0, 0], false);
}
