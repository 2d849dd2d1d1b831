//! The longest single `push` of each on-line contender.
//!
//! Each push is timed in every round on the same operands, and its least time counts. So a pause
//! of the engine remains, and one of the machine does not. A time includes reading the clock.

use std::process::ExitCode;
use std::time::Duration;

use numsys_bench::{Case, Operands, Options, Table, grouped, online_job, run};

fn main() -> ExitCode {
    run(pause)
}

fn pause(options: &Options) -> Result<(), String> {
    let columns = ["longest, ns", "at push", "median, ns"];
    let mut table = Table::new(
        "The longest pause of one push",
        Case::HEADER.into_iter().chain(columns),
    );
    for &case in &options.cases {
        let Some(job) = online_job(case, Operands::random(case, 1)) else {
            continue;
        };
        let mut times = vec![Duration::MAX; case.length];
        for _ in 0..options.rounds {
            job.time_pushes(&mut times);
        }
        let (longest, push) = times.iter().copied().zip(1..).max().ok_or("no digits")?;
        let median = *times.select_nth_unstable(case.length / 2).1;
        let figures = [longest.as_nanos() as u64, push, median.as_nanos() as u64].map(grouped);
        table.row(case.cells().into_iter().chain(figures));
    }
    print!("{table}");
    Ok(())
}
