//! Specs compiled at run time.

use numsys::__private::Loaded;
use numsys_compiler::{Derivation, Options};
use numsys_oracle::Constant;
use numsys_plan::{OperatorId, Transcendental};
use numsys_spec::{Base, Source, System};

use crate::{Corpus, Effort};

/// A system, with the interpreter of its plan.
#[derive(Clone, Debug)]
pub struct Compiled {
    /// As read.
    pub system: System,
    /// As derived.
    pub derivation: Derivation,
    /// Runs the plan.
    pub loaded: Loaded,
}

/// Every system of a file's text, or its errors as the user sees them.
///
/// # Errors
/// If any system has one.
pub fn compile_all(text: &str) -> Result<Vec<Compiled>, Vec<String>> {
    compile_with(text, Options::default())
}

pub(crate) fn compile_with(text: &str, options: Options) -> Result<Vec<Compiled>, Vec<String>> {
    let source = Source::new("test.nsys", text);
    let compilation = numsys_compiler::compile(numsys_spec::read(&source), options);
    if compilation.has_errors() {
        let errors = compilation
            .diagnostics
            .iter()
            .filter(|each| each.is_error());
        return Err(errors.map(|error| error.render(&source)).collect());
    }
    let load = |numsys_compiler::Compiled {
                    system, derivation, ..
                }| {
        let loaded = Loaded::new(derivation.plan.clone());
        Compiled {
            system,
            derivation,
            loaded,
        }
    };
    Ok(compilation.systems.into_iter().map(load).collect())
}

/// The system with these statements.
///
/// # Panics
/// If it has an error.
pub fn compile(statements: &str) -> Compiled {
    let systems = compile_all(&format!("system Test {{ {statements} }}"));
    systems
        .unwrap_or_else(|errors| panic!("{}", errors.join("\n")))
        .remove(0)
}

/// The errors of the system with these statements.
pub fn errors(statements: &str) -> Vec<String> {
    compile_all(&format!("system Test {{ {statements} }}"))
        .err()
        .unwrap_or_default()
}

/// The oracle's view of a system. It takes the reader's word for the values, and nothing else.
///
/// # Panics
/// If the oracle refuses them.
pub fn oracle_of(system: &System) -> numsys_oracle::System {
    fn texts(integers: &[impl ToString]) -> Vec<String> {
        integers.iter().map(ToString::to_string).collect()
    }
    let digits = system.digits.iter().map(|digit| &digit.value);
    let values = digits.chain(system.algebraic_base());
    let values =
        Vec::from_iter(values.map(|a| (texts(a.numerators()), a.denominator().to_string())));
    let (digits, base) = values.split_at(system.digits.len());
    let oracle = match &system.base.value {
        Base::Algebraic(_) => {
            let (field, polynomial) = (&system.field, texts(system.field.polynomial()));
            let theta = field.approximate(&field.generator());
            numsys_oracle::System::from_decimal(&polynomial, theta, &base[0], digits)
        }
        Base::Transcendental(base) => {
            let constant = match base.constant {
                Transcendental::Pi => Constant::Pi,
                Transcendental::E => Constant::E,
            };
            let multiple = (base.numerator.to_string(), base.denominator.to_string());
            numsys_oracle::System::transcendental(constant, multiple, digits)
        }
    };
    oracle.expect("the oracle accepts what the reader does")
}

impl Compiled {
    /// The delay of an operation, if the system has it.
    pub fn delay(&self, kind: OperatorId) -> Option<usize> {
        Some(self.derivation.operation(kind).ok()?.delay)
    }

    /// Holds every operation that the system has against `oracle`.
    pub fn hold_against(&self, oracle: &numsys_oracle::System, effort: Effort) {
        for kind in numsys_plan::BUILT_IN.ids() {
            let Some(delay) = self.delay(kind) else {
                continue;
            };
            let (name, loaded) = (&self.system.name.value, &self.loaded);
            let corpus = Corpus {
                name,
                oracle,
                kind,
                delay,
                effort,
            };
            match kind {
                OperatorId::MULTIPLY => corpus.hold(&loaded.multiplier().expect("it has a delay")),
                OperatorId::DIVIDE => corpus.hold(&loaded.divider().expect("it has a delay")),
                OperatorId::ADD => corpus.hold(&loaded.adder().expect("it has a delay")),
                OperatorId::SUBTRACT => corpus.hold(&loaded.subtractor().expect("it has a delay")),
                OperatorId::SQUARE_ROOT => {
                    corpus.hold_root(&loaded.square_root().expect("it has a delay"))
                }
                other => panic!("the corpus has no operands for {other:?}"),
            }
        }
    }
}
