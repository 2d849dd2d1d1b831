//! The timings as tables, each with a row for a system and an operation, and a column for a length.

use std::collections::BTreeSet;

use crate::{Case, Contender, Family, Operation, System, Table, Timings, figure, grouped};

/// A table of what `cell` gives for the cases of numsys. A row with no figure is left out.
fn by_length(title: &str, timings: &Timings, cell: impl Fn(Case) -> Option<f64>) -> String {
    let lengths: BTreeSet<_> = timings.keys().map(|case| case.length).collect();
    let rows: BTreeSet<_> = timings
        .keys()
        .map(|case| (case.system, case.operation))
        .collect();
    let columns = lengths.iter().map(|&length| grouped(length as u64));
    let mut table = Table::new(
        title,
        ["system".into(), "op".into()].into_iter().chain(columns),
    );
    for (system, operation) in rows {
        let case = |&length: &usize| Case {
            system,
            operation,
            length,
            contender: Contender::Numsys,
        };
        let figures: Vec<_> = lengths.iter().map(case).map(&cell).collect();
        if figures.iter().any(Option::is_some) {
            let cells = figures
                .into_iter()
                .map(|value| value.map(figure).unwrap_or_default());
            table.row(
                [system.name().into(), operation.sign().into()]
                    .into_iter()
                    .chain(cells),
            );
        }
    }
    table.to_string()
}

/// Each contender's times, and the ratios of numsys to its peers, of invented bases to Eisenstein's,
/// and of a root to a quotient.
pub fn speed_tables(timings: &Timings) -> String {
    let time = |case: Case| timings.get(&case).copied();
    let ratio = |top: Case, bottom: Case| Some(time(top)? / time(bottom)?);
    let times = Contender::ALL.map(|contender| {
        let title = format!(
            "Nanoseconds a digit, construction included: {}",
            contender.title()
        );
        by_length(&title, timings, |case| time(case.by(contender)))
    });
    let ratios = [
        by_length("Times faster than the textbook loop", timings, |case| {
            ratio(case.by(Contender::Textbook), case)
        }),
        by_length(
            "Times slower than one off-line GMP operation",
            timings,
            |case| ratio(case, case.by(Contender::Offline)),
        ),
        by_length(
            "Times as long as in the Eisenstein system",
            timings,
            |case| {
                let system = System::named("eisenstein")?;
                let is_invented = case.system.family() != Family::Catalogue;
                ratio(case, Case { system, ..case }).filter(|_| is_invented)
            },
        ),
        by_length("Times as long as a quotient", timings, |case| {
            let operation = Operation::DIVIDE;
            ratio(case, Case { operation, ..case }).filter(|_| case.operation == Operation::ROOT)
        }),
    ];
    times.concat() + &ratios.concat()
}
