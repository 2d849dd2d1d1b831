//! The command line that the benchmarks of single operations share.

use std::path::PathBuf;
use std::process::ExitCode;

use lexopt::prelude::*;

use crate::{Case, Contender, Operation, System};

const LENGTHS: [usize; 6] = [32, 100, 1_000, 10_000, 100_000, 1_000_000];
const LONGEST: usize = 100_000_000;
const ROUNDS: usize = 5;

const USAGE: &str = "\
usage: cargo bench [--bench speed|pause|memory] -- [WORD]... [OPTION]...

Words select cases. A kind of which no word is given is taken in full.
  system      a name in the catalogue or in invented.nsys, such as knuth or three_halves
  family      catalogue contracting real complex; it stands for its systems
  operation   mul div sqrt
  length      any number of digits; by default 32 100 1000 10000 100000 1000000
  contender   numsys textbook (five systems, up to 100,000 digits) lazy (binary, up to 10,000)
              offline (the catalogue)

  --rounds N   repetitions, of which the least time counts (default 5)
  --no-check   do not hold the results against the oracle
  --plot FILE  where `speed` writes its SVG plot (default: in Cargo's target directory)";

/// What the user asked for.
#[derive(Debug)]
pub struct Options {
    /// The cases selected, in the order of the tables.
    pub cases: Vec<Case>,
    /// Repetitions of each measurement.
    pub rounds: usize,
    /// Whether results are held against the oracle.
    pub check: bool,
    /// Where the plot goes.
    pub plot: Option<PathBuf>,
}

impl Options {
    /// Reads the arguments after the program's name. `None` means that they ask for help.
    pub fn parse(
        arguments: impl IntoIterator<Item = impl Into<std::ffi::OsString>>,
    ) -> Result<Option<Self>, lexopt::Error> {
        let mut parser = lexopt::Parser::from_args(arguments);
        let (mut filter, mut rounds, mut check, mut plot) = (Filter::default(), ROUNDS, true, None);
        while let Some(argument) = parser.next()? {
            match argument {
                Value(word) => filter.add(&word.string()?.to_lowercase())?,
                Long("rounds") => rounds = parser.value()?.parse::<std::num::NonZero<_>>()?.get(),
                Long("no-check") => check = false,
                Long("plot") => plot = Some(parser.value()?.into()),
                Long("help") | Short('h') => return Ok(None),
                // Cargo passes this to every benchmark.
                Long("bench") => {}
                _ => return Err(argument.unexpected()),
            }
        }
        let cases = filter.cases();
        if cases.is_empty() {
            return Err("no contender selected runs at these systems and lengths".into());
        }
        Ok(Some(Self {
            cases,
            rounds,
            check,
            plot,
        }))
    }
}

/// The `main` of a benchmark. Exit status 1 means a wrong result or a failure, 2 bad usage.
pub fn run(benchmark: fn(&Options) -> Result<(), String>) -> ExitCode {
    match Options::parse(std::env::args_os().skip(1)) {
        Ok(Some(options)) => {
            if let Err(error) = benchmark(&options) {
                eprintln!("error: {error}");
                return ExitCode::FAILURE;
            }
        }
        Ok(None) => println!("{USAGE}"),
        Err(error) => {
            eprintln!("error: {error}\n\n{USAGE}");
            return ExitCode::from(2);
        }
    }
    ExitCode::SUCCESS
}

#[derive(Default)]
struct Filter {
    systems: Vec<System>,
    operations: Vec<Operation>,
    lengths: Vec<usize>,
    contenders: Vec<Contender>,
}

impl Filter {
    fn add(&mut self, word: &str) -> Result<(), String> {
        let is_named = |system: &System| [system.name(), system.family().name()].contains(&word);
        if System::all().any(|system| is_named(&system)) {
            self.systems.extend(System::all().filter(is_named));
        } else if let Some(&operation) = Operation::ALL.iter().find(|o| o.name() == word) {
            self.operations.push(operation);
        } else if let Some(&contender) = Contender::ALL.iter().find(|c| c.name() == word) {
            self.contenders.push(contender);
        } else {
            self.lengths
                .push(match word.replace([',', '_'], "").parse() {
                    Ok(length @ 1..=LONGEST) => length,
                    Ok(_) => return Err(format!("a length must be from 1 to {LONGEST}")),
                    Err(_) => {
                        return Err(format!(
                            "`{word}` is no system, operation, length or contender"
                        ));
                    }
                });
        }
        Ok(())
    }

    fn cases(&self) -> Vec<Case> {
        let mut cases = Vec::new();
        let every_system: Vec<_> = System::all().collect();
        for &system in or_all(&self.systems, &every_system) {
            for &operation in or_all(&self.operations, &Operation::ALL) {
                for &length in or_all(&self.lengths, &LENGTHS) {
                    let contenders = or_all(&self.contenders, &Contender::ALL).iter();
                    cases.extend(contenders.map(|&contender| Case {
                        system,
                        operation,
                        length,
                        contender,
                    }));
                }
            }
        }
        cases.retain(|case| case.is_contested());
        cases.sort();
        cases.dedup();
        cases
    }
}

fn or_all<'a, T>(chosen: &'a [T], all: &'a [T]) -> &'a [T] {
    if chosen.is_empty() { all } else { chosen }
}
