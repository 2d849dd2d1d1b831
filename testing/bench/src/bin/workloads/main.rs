//! Whole computations in numsys, as a worker of `benches/computations`.
//!
//! It is built against this checkout and against the first release, so it uses the stable API alone.

mod conversions;
mod operators;
mod pipelines;

use std::time::{Duration, Instant};

use numsys::Error;

numsys::numsys! {
    system Tribonacci { base = root(x^3 - x^2 - x - 1); alphabet = -1..=1; }
    system NearOne { base = 101/100; alphabet = -1..=1; }
    system Spread { base = 2; alphabet = {0, +-1/1000, +-1000}; }
}

/// The time of the measured part, and a decimal value by which the result is checked.
type Outcome = Result<(Duration, String), Error>;

/// One computation, which a process runs once.
struct Workload {
    /// The table that it stands in.
    group: &'static str,
    name: String,
    run: Box<dyn Fn() -> Outcome>,
}

impl Workload {
    fn new(group: &'static str, name: &str, run: impl Fn() -> Outcome + 'static) -> Self {
        Workload {
            group,
            name: name.to_owned(),
            run: Box::new(run),
        }
    }
}

fn timed<T>(work: impl FnOnce() -> Result<T, Error>) -> Result<(Duration, T), Error> {
    let start = Instant::now();
    let result = work()?;
    Ok((start.elapsed(), result))
}

/// The same digits in every run, by a linear congruential generator with Knuth's constants.
fn random_digits<D: Copy>(alphabet: &[D], seed: u64) -> impl Iterator<Item = D> {
    let next = |state: &u64| {
        let product = state.wrapping_mul(6_364_136_223_846_793_005);
        Some(product.wrapping_add(1_442_695_040_888_963_407))
    };
    let states = std::iter::successors(Some(seed), next).skip(1);
    states.map(|state| alphabet[(state >> 33) as usize % alphabet.len()])
}

/// The decimal places that `digits` digits of `base` fix, with room for a delay and an exponent.
fn places_fixed_by(digits: usize, base: numsys::Complex64) -> usize {
    const SPARE_DIGITS: usize = 24;
    (digits.saturating_sub(SPARE_DIGITS) as f64 * base.re.hypot(base.im).log10()) as usize
}

fn main() -> Result<(), Error> {
    let groups = [pipelines::all(), conversions::all(), operators::all()];
    let asked = std::env::args().nth(1);
    for workload in groups.into_iter().flatten() {
        match &asked {
            None => println!("{}\t{}", workload.group, workload.name),
            Some(name) if *name == workload.name => {
                let (time, value) = (workload.run)()?;
                println!("{} {value}", time.as_secs_f64());
            }
            Some(_) => {}
        }
    }
    Ok(())
}
