//! A table of digits as logic.
//!
//! A row of the table is a few *runs* of equal digits, so it is stored as the columns at which its
//! runs start. The digit of a cell is that of the last run whose start the cell has reached.

use numsys_plan::Pair;
use numsys_plan::parallel::DigitTable;

use crate::code::Code;
use crate::module::{Module, Signal, bundle, put, total_bits};
use crate::text::{decimal, joined, wrapped};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Run {
    /// Its first column.
    pub start: i128,
    pub digit: u8,
}

/// The runs of a row whose first column is `left`.
pub(super) fn runs(row: &[u8], left: i64) -> Vec<Run> {
    let starts = (0..row.len()).filter(|&column| column == 0 || row[column] != row[column - 1]);
    let run = |column: usize| Run {
        start: i128::from(left) + column as i128,
        digit: row[column],
    };
    starts.map(run).collect()
}

/// A digit, and when it applies, as Verilog expressions.
pub(super) struct Choice {
    pub condition: String,
    pub digit: String,
}

/// Drives `digit` with the last choice whose condition holds, or else with `otherwise`.
pub(super) fn choose(module: &mut Module, choices: Vec<Choice>, otherwise: &str) {
    put!(module, "assign digit =");
    for Choice { condition, digit } in choices.iter().rev() {
        put!(module, "    {condition} ? {digit} :");
    }
    put!(module, "    {otherwise};");
}

/// How signals count the columns and rows of a table.
#[derive(Clone, Copy)]
pub(super) enum Numbering {
    /// As the plan does, in two's complement.
    Signed,
    /// From 0 at the table's corner.
    FromCorner,
}

/// Rows that have the same runs.
struct EqualRows {
    rows: Vec<i64>,
    runs: Vec<Run>,
}

fn equal_rows(table: &DigitTable, Pair(left, bottom): Pair) -> Vec<EqualRows> {
    let mut groups: Vec<EqualRows> = Vec::new();
    for (row, cells) in (bottom..).zip(table.cells.chunks(table.columns)) {
        let runs = runs(cells, left);
        match groups.iter_mut().find(|group| group.runs == runs) {
            Some(group) => group.rows.push(row),
            None => groups.push(EqualRows {
                rows: vec![row],
                runs,
            }),
        }
    }
    groups
}

/// Drives `digit` from the column and the row of a cell.
pub(super) fn look_up(
    module: &mut Module,
    table: &DigitTable,
    code: &Code,
    [column, row]: [&Signal; 2],
    numbering: Numbering,
) {
    let groups = equal_rows(
        table,
        match numbering {
            Numbering::Signed => table.corner,
            Numbering::FromCorner => Pair(0, 0),
        },
    );
    let most_runs = groups
        .iter()
        .map(|group| group.runs.len())
        .max()
        .unwrap_or(1);
    let start = |run: usize| Signal::new(format!("start{run}"), column.bits);
    let digit = |run: usize| Signal::new(format!("digit{run}"), code.bits);
    let mut fields = vec![digit(0)];
    fields.extend((1..most_runs).flat_map(|run| [start(run), digit(run)]));

    module.comment(
        "Each row as its first digit, then the column and the digit of each later run. \
         A row with fewer runs repeats its last.",
    );
    put!(
        module,
        "function {}(input {});\n  case (index)",
        Signal::new("runs", total_bits(&fields)).declared(),
        Signal::new("index", row.bits).declared()
    );
    for (index, EqualRows { rows, runs }) in groups.iter().enumerate() {
        let mut values = vec![code.literal(runs[0].digit)];
        for run in (1..most_runs).map(|run| runs[run.min(runs.len() - 1)]) {
            values.extend([decimal(column.bits, run.start), code.literal(run.digit)]);
        }
        let labels = match index + 1 == groups.len() {
            true => "default".to_owned(),
            false => Vec::from_iter(rows.iter().map(|&j| decimal(row.bits, j.into()))).join(", "),
        };
        let item = format!("{labels}: runs = {};", joined(values));
        module.lines(&wrapped(&item, "    ", "        "));
    }
    put!(module, "  endcase\nendfunction");
    for field in &fields {
        module.declare(field);
    }
    module.statement(&format!("assign {} = runs({row});", bundle(&fields)));
    let choices = (1..most_runs).map(|run| Choice {
        condition: match numbering {
            Numbering::Signed => format!("$signed({column}) >= $signed({})", start(run)),
            Numbering::FromCorner => format!("{column} >= {}", start(run)),
        },
        digit: digit(run).name,
    });
    choose(module, choices.collect(), &digit(0).name);
}
