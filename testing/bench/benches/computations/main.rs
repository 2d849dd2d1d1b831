//! Whole computations, against the first release, Arb and the lazy reals, in interleaved rounds.
//!
//! The values of numsys, of its first release and of Arb must agree within a unit of the last place.
//! A lazy real that differs from those has no time, and is reported as wrong.

mod workers;

use std::num::NonZero;
use std::process::ExitCode;

use lexopt::prelude::*;
use numsys_bench::{Table, decimals_agree, figure};

use workers::{Answer, Fallible, PEER_LIMIT, Role, Worker};

const USAGE: &str = "\
usage: cargo bench --bench computations -- [WORD]... [--rounds N]

A workload runs if its group and name hold every word. The groups are pipelines, conversions,
expressions, pushes and batches. The least time of N rounds counts (default 3).
It needs git, and python3 with venv. The first run builds the first release and installs python-flint.";

/// The group in which peers take part.
const CONTESTED_GROUP: &str = "pipelines";

/// A workload, and each worker's best answer so far.
struct Row {
    group: String,
    name: String,
    answers: Vec<Option<Answer>>,
}

impl Row {
    fn run_round(&mut self, workers: &[Worker]) -> Fallible<()> {
        for (worker, best) in workers.iter().zip(&mut self.answers) {
            match best {
                None if worker.role != Role::Own && self.group != CONTESTED_GROUP => {}
                None => *best = Some(worker.run(&self.name)?),
                Some(Answer::Done { seconds: least, .. }) => {
                    if let Answer::Done { seconds, .. } = worker.run(&self.name)? {
                        *least = least.min(seconds);
                    }
                }
                Some(_) => {}
            }
        }
        let [Some(Answer::Done { value: ours, .. }), others @ ..] = &mut self.answers[..] else {
            return Err(format!("numsys has no answer to `{}`", self.name).into());
        };
        for (worker, answer) in workers[1..].iter().zip(others) {
            if let Some(Answer::Done { value, .. }) = answer
                && value != ours
                && !decimals_agree(ours, value)
            {
                if worker.role == Role::Peer {
                    *answer = Some(Answer::WrongValue);
                    continue;
                }
                let (name, title) = (&self.name, worker.title);
                return Err(
                    format!("{name}: numsys has {ours:.70}, and {title} {value:.70}").into(),
                );
            }
        }
        Ok(())
    }

    /// Each time, and beside the others' how many times as long as that of numsys it is.
    fn cells(&self) -> impl Iterator<Item = String> {
        let mut ours = None;
        let times = self.answers.iter().map(move |answer| match answer {
            Some(Answer::Done { seconds, .. }) => match ours {
                Some(ours) => format!("{} ({})", duration(*seconds), figure(seconds / ours)),
                None => duration(*ours.insert(*seconds)),
            },
            Some(Answer::OverLimit) => format!("over {} s", PEER_LIMIT.as_secs()),
            Some(Answer::WrongValue) => "wrong value".to_owned(),
            Some(Answer::Lacking) | None => String::new(),
        });
        [format!("`{}`", self.name)].into_iter().chain(times)
    }
}

fn duration(seconds: f64) -> String {
    match seconds {
        ..1e-6 => format!("{} ns", figure(seconds * 1e9)),
        ..1e-3 => format!("{} µs", figure(seconds * 1e6)),
        ..1.0 => format!("{} ms", figure(seconds * 1e3)),
        _ => format!("{} s", figure(seconds)),
    }
}

fn compare(words: &[String], rounds: usize) -> Fallible<()> {
    let listing = Worker::current().output(None)?.unwrap_or_default();
    let chosen = listing
        .lines()
        .filter(|line| words.iter().all(|word| line.contains(word)));
    let chosen: Vec<_> = chosen.filter_map(|line| line.split_once('\t')).collect();
    if chosen.is_empty() {
        return Err(format!("no workload has all of those words:\n{listing}").into());
    }
    let mut workers = vec![Worker::current(), Worker::first_release()?];
    if chosen.iter().any(|(group, _)| *group == CONTESTED_GROUP) {
        workers.push(Worker::arb()?);
        workers.extend(Worker::lazy_reals());
    }
    let blank_row = |&(group, name): &(&str, &str)| Row {
        group: group.to_owned(),
        name: name.to_owned(),
        answers: workers.iter().map(|_| None).collect(),
    };
    let mut rows: Vec<_> = chosen.iter().map(blank_row).collect();
    for round in 1..=rounds {
        eprintln!("round {round} of {rounds}");
        for row in &mut rows {
            row.run_round(&workers)?;
        }
    }
    for rows in rows.chunk_by(|a, b| a.group == b.group) {
        let title = format!(
            "Time of {}, and its multiple of that of numsys",
            rows[0].group
        );
        let titles = workers.iter().map(|worker| worker.title);
        let mut table = Table::new(&title, ["workload"].into_iter().chain(titles));
        rows.iter().for_each(|row| table.row(row.cells()));
        print!("{table}");
    }
    Ok(())
}

fn run() -> Fallible<()> {
    let (mut parser, mut words, mut rounds) = (lexopt::Parser::from_env(), Vec::new(), 3);
    while let Some(argument) = parser.next()? {
        match argument {
            Value(word) => words.push(word.string()?),
            Long("rounds") => rounds = parser.value()?.parse::<NonZero<_>>()?.get(),
            // Cargo passes this to every benchmark.
            Long("bench") => {}
            Long("help") | Short('h') => {
                println!("{USAGE}");
                return Ok(());
            }
            _ => return Err(format!("{}\n\n{USAGE}", argument.unexpected()).into()),
        }
    }
    compare(&words, rounds)
}

fn main() -> ExitCode {
    match run() {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        }
    }
}
