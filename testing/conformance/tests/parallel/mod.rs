//! The parallel engine against exact arithmetic.

mod adversary;
mod barely_redundant;
mod catalogue;
mod families;
mod generated;
mod invented;
mod locality;
mod refusals;
mod strings;

use std::sync::OnceLock;

use numsys::__private::Indexed;
use numsys::__private::parallel::Loaded;
use numsys::__private::plan::parallel::{Head, ParallelPlan};
use numsys::parallel::{Divider, Multiplier, System};
use numsys_compiler::parallel::{ParallelCompiler, ParallelDerivation};
use numsys_conformance::{Compiled, Corpus, Effort, Operator, oracle_of, sample_size};
use numsys_oracle::CATALOGUE;
use numsys_plan::OperatorId;
use numsys_spec::Diagnostic;

/// Step k takes O(k) work, so the runs are shorter than the sequential engine's.
const THOROUGH: Effort = Effort {
    short_pairs: sample_size(200, 2500),
    samples: sample_size(3, 10),
    length: 120,
    steered: sample_size(2, 4),
    longest: sample_size(250, 500),
};
const LIGHT: Effort = Effort {
    short_pairs: 30,
    samples: 3,
    length: 70,
    steered: 1,
    longest: 120,
};

/// A system with both of its engines.
struct Built {
    word: Compiled,
    engine: ParallelDerivation,
    loaded: Loaded,
}

/// What `task` gets from the parallel compiler of a system, or why the system has no adder.
fn with_compiler<T>(
    word: &Compiled,
    task: impl FnOnce(ParallelCompiler) -> T,
) -> Result<T, Diagnostic> {
    let compiled = numsys_compiler::Compiled {
        system: word.system.clone(),
        derivation: word.derivation.clone(),
        parallel: None,
    };
    compiled.parallel_compiler().map(task)
}

/// The parallel engine of a compiled system, or the messages of its errors.
fn try_build(word: Compiled) -> Result<Built, Vec<String>> {
    let engine = with_compiler(&word, |compiler| compiler.all_operations());
    let engine = engine.unwrap_or_else(|error| Err(vec![error]));
    let engine = engine.map_err(|errors| {
        errors
            .into_iter()
            .map(|error| format!("{}\n{}", error.message, error.help.join("\n")))
            .collect::<Vec<_>>()
    })?;
    Ok(Built {
        word,
        loaded: Loaded::new(engine.plan.clone()),
        engine,
    })
}

/// The adder alone, with no search for a Select.
fn build_adder(word: Compiled) -> Built {
    let engine = with_compiler(&word, |compiler| compiler.adder()).unwrap();
    Built {
        word,
        loaded: Loaded::new(engine.plan.clone()),
        engine,
    }
}

fn build(statements: &str) -> Built {
    try_build(numsys_conformance::compile(statements)).unwrap()
}

/// A system of the catalogue, derived once.
fn listed(name: &str) -> &'static Built {
    static BUILT: [OnceLock<Built>; CATALOGUE.len()] = [const { OnceLock::new() }; CATALOGUE.len()];
    let index = numsys_systems::SPECS
        .iter()
        .position(|spec| spec.0 == name)
        .unwrap();
    BUILT[index].get_or_init(|| try_build(numsys_conformance::listed(name)).unwrap())
}

impl Built {
    fn plan(&self) -> &ParallelPlan {
        &self.engine.plan
    }

    /// (δ, L) of × and of ÷.
    fn pairs(&self) -> [Option<(usize, usize)>; 2] {
        let ParallelPlan {
            multiply, divide, ..
        } = self.plan();
        [
            multiply
                .as_ref()
                .ok()
                .map(|found| (found.delay, found.head.precision)),
            divide
                .as_ref()
                .ok()
                .map(|found| (found.delay, found.head.precision)),
        ]
    }

    /// The oracle's view of the inner alphabet.
    fn inner_oracle(&self) -> numsys_oracle::System {
        let mut widened = self.word.system.clone();
        let digit = |value: &_| numsys_spec::Digit {
            value: Clone::clone(value),
            text: String::new(),
        };
        widened.digits = self.engine.inner.iter().map(digit).collect();
        oracle_of(&widened)
    }

    /// Holds those of × and ÷ that the system has against `oracle`.
    fn hold_against(&self, oracle: &numsys_oracle::System, effort: Effort) {
        let name = &self.word.system.name.value;
        let corpus = |kind, delay| Corpus {
            name,
            oracle,
            kind,
            delay,
            effort,
        };
        if let Ok(multiply) = &self.plan().multiply {
            corpus(OperatorId::MULTIPLY, multiply.delay)
                .hold(&Watched(self.loaded.multiplier().unwrap(), &multiply.head));
        }
        if let Ok(divide) = &self.plan().divide {
            corpus(OperatorId::DIVIDE, divide.delay)
                .hold(&Watched(self.loaded.divider().unwrap(), &divide.head));
        }
    }
}

/// A parallel operator, as the corpus runs it.
#[derive(Clone)]
struct Plain<T>(T);

impl<S: System> Operator for Plain<Multiplier<S>> {
    fn step(&mut self, x: u8, y: u8) -> Option<u8> {
        Some(
            self.0
                .push(Indexed::from_raw(x), Indexed::from_raw(y))
                .raw(),
        )
    }
}

impl<S: System> Operator for Plain<Divider<S>> {
    fn step(&mut self, n: u8, d: u8) -> Option<u8> {
        self.0
            .push(Indexed::from_raw(n), Indexed::from_raw(d))
            .map(Indexed::raw)
    }

    fn exponent(&self) -> Option<i64> {
        self.0.exponent()
    }
}

/// The same, with a check at every step that the head fits the bits that hardware gives it.
#[derive(Clone)]
struct Watched<'a, T>(T, &'a Head);

fn assert_fits(coordinates: &[i64], head: &Head) {
    for (coordinate, bits) in coordinates.iter().zip(head.bits.iter()) {
        assert!(
            matches!(coordinate >> (bits - 1), 0 | -1),
            "{coordinates:?} exceeds {:?}",
            head.bits
        );
    }
}

impl Operator for Watched<'_, Multiplier<Loaded>> {
    fn step(&mut self, x: u8, y: u8) -> Option<u8> {
        let digit = self.0.push(Indexed::from_raw(x), Indexed::from_raw(y));
        assert_fits(&Loaded::product_residual(&self.0).head, self.1);
        Some(digit.0)
    }
}

impl Operator for Watched<'_, Divider<Loaded>> {
    fn step(&mut self, n: u8, d: u8) -> Option<u8> {
        let digit = self.0.push(Indexed::from_raw(n), Indexed::from_raw(d))?;
        assert_fits(&Loaded::quotient_residual(&self.0).unwrap().head, self.1);
        Some(digit.0)
    }

    fn exponent(&self) -> Option<i64> {
        self.0.exponent()
    }
}
