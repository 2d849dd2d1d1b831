//! Peak heap memory and allocations of one operation, from its construction to its drop.
//!
//! The counting allocator is in this program alone, so that it slows no timing. It sees neither
//! the stack nor GMP, so the contenders on GMP are left out. A reallocation counts as an
//! allocation, with both blocks held at once. Each operation runs twice, and the second run counts.
//! "Bytes kept" is what the first run leaves behind, such as constants that later operations share.
//! "With shared constants" is the first run's peak in bytes a digit, with all that earlier cases of
//! the same system kept.

use std::process::ExitCode;

use numsys_bench::{Case, Contender, Operands, Options, Table, grouped, job, run};

/// Growth is reported against the length that is this many times shorter.
const GROWTH: usize = 10;

fn main() -> ExitCode {
    run(memory)
}

fn memory(options: &Options) -> Result<(), String> {
    let columns = [
        "peak bytes",
        "bytes a digit",
        "with shared constants",
        "over a tenth the length",
        "allocations",
        "digits per allocation",
        "bytes kept",
    ];
    let mut table = Table::new(
        "Heap memory of one operation",
        Case::HEADER.into_iter().chain(columns),
    );
    let mut peaks = std::collections::BTreeMap::new();
    let mut kept = std::collections::BTreeMap::new();
    let is_counted = |case: &&Case| matches!(case.contender, Contender::Numsys | Contender::Lazy);
    for &case in options.cases.iter().filter(is_counted) {
        let Some(mut job) = job(case, Operands::random(case, 1)) else {
            continue;
        };
        let [first, second] = [(); 2].map(|()| allocation_counter::measure(|| job.pass()));
        if options.check {
            job.check().map_err(|error| format!("{case}: {error}"))?;
        }
        let (peak, count) = (second.bytes_max, second.count_total);
        peaks.insert(case, peak);
        let newly_kept = first.bytes_current.max(0).unsigned_abs();
        let kept = kept.entry((case.system, case.contender)).or_insert(0);
        let with_constants = *kept + first.bytes_max;
        *kept += newly_kept;
        let ratio = |top: u64, bottom: u64| match bottom {
            0 => String::new(),
            _ => format!("{:.1}", top as f64 / bottom as f64),
        };
        let shorter = peaks.get(&Case {
            length: case.length / GROWTH,
            ..case
        });
        let cells = [
            grouped(peak),
            ratio(peak, case.length as u64),
            ratio(with_constants, case.length as u64),
            ratio(peak, shorter.copied().unwrap_or(0)),
            grouped(count),
            ratio(case.length as u64, count),
            grouped(newly_kept),
        ];
        table.row(case.cells().into_iter().chain(cells));
    }
    print!("{table}");
    Ok(())
}
