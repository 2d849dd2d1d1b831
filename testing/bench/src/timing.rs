//! Times the jobs in interleaved rounds, and keeps the least time of each.
//!
//! Other load on the machine only ever adds time, and a round visits every case, so a busy spell
//! does not fall on one side of a ratio.

use std::collections::BTreeMap;
use std::hint::black_box;
use std::time::{Duration, Instant};

use crate::{Case, Job, Operands, Options, job};

/// A job is repeated within a round until this much time has passed.
const TURN: Duration = Duration::from_millis(20);

/// Nanoseconds per digit of an operand.
pub type Timings = BTreeMap<Case, f64>;

/// Times the selected cases, with progress on standard error. A wrong result is an error.
pub fn time(options: &Options) -> Result<Timings, String> {
    let prepare = |&case: &Case| Some((case, job(case, Operands::for_pass(case))?));
    let mut jobs: Vec<_> = options.cases.iter().filter_map(prepare).collect();
    let mut timings = Timings::new();
    for round in 1..=options.rounds {
        eprintln!("round {round} of {}", options.rounds);
        for (case, job) in &mut jobs {
            let time = least_pass(job.as_mut()).as_nanos() as f64 / job.digits() as f64;
            let least = timings.entry(*case).or_insert(time);
            *least = least.min(time);
        }
    }
    if options.check {
        eprintln!("checking the results");
        for (case, job) in &jobs {
            job.check().map_err(|error| format!("{case}: {error}"))?;
        }
    }
    Ok(timings)
}

fn least_pass(job: &mut dyn Job) -> Duration {
    let (turn, mut least) = (Instant::now(), Duration::MAX);
    loop {
        let start = Instant::now();
        black_box(&mut *job).pass();
        least = least.min(start.elapsed());
        if turn.elapsed() >= TURN {
            return least;
        }
    }
}
