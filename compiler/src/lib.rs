//! Derives and proves the tables of on-line arithmetic for a numeration system.
//!
//! Every operation keeps a residual W, and repeats W ← β(W − p) + h for a digit p that it selects
//! from an estimate of W. [`compile`] finds the least delay at which some Select keeps W bounded
//! for every h, proves that, and lays out the engines. `docs/derivation.md` has the mathematics.
//!
//! ```
//! use numsys_compiler::{Kind, compile_source};
//! use numsys_spec::Source;
//!
//! let source = Source::new("knuth.nsys", "system Knuth { base = 2i; alphabet = -2..=2; }");
//! let (_, knuth) = &compile_source(&source).systems[0];
//! assert_eq!(knuth.operation(Kind::Multiply).unwrap().delay, 5);
//! ```
//!
//! This crate is a detail of `numsys`: it makes no promise of stability.

mod budget;
mod delay;
mod derivation;
mod divider;
mod geometry;
mod hull;
mod increment;
mod layout;
pub mod limits;
mod obstacle;
mod operations;
pub mod outward;
pub mod preprocessing;
pub mod report;
pub mod select;

use numsys_plan::{Operation, Plan, Text};
use numsys_spec::{Diagnostic, Source, System};

pub use budget::Budget;
pub use derivation::{Derivation, Kind, Normalisation, Proof, Refusal, Verdict};
pub use geometry::Geometry;
pub use increment::Increment;

use layout::Layout;
use operations::{Operations, Outcome};

/// What a file compiles to.
#[derive(Clone, Debug)]
pub struct Compilation {
    /// The systems that have no error, in the order written.
    pub systems: Vec<(System, Derivation)>,
    /// The errors and notes, in the order of their places.
    pub diagnostics: Vec<Diagnostic>,
}

impl Compilation {
    /// Whether any diagnostic is an error. If none is, there is at least one system.
    pub fn has_errors(&self) -> bool {
        self.diagnostics.iter().any(Diagnostic::is_error)
    }
}

/// Reads and compiles every system of `source`, within one [`Budget`].
pub fn compile_source(source: &Source) -> Compilation {
    let spec = numsys_spec::read(source);
    let budget = Budget::new(&spec.systems);
    let (mut systems, mut diagnostics) = (Vec::new(), spec.diagnostics);
    for system in spec.systems {
        match compile(&system, &budget) {
            Ok(derivation) => systems.push((system, derivation)),
            Err(errors) => diagnostics.extend(errors),
        }
        if budget.is_spent() {
            break;
        }
    }
    diagnostics.sort_by_key(|diagnostic| diagnostic.span.map_or(usize::MAX, |span| span.start));
    Compilation {
        systems,
        diagnostics,
    }
}

/// Derives all four operations. One that is missing leaves the others usable.
///
/// # Errors
/// If the spec pins what cannot be had, or the system can neither multiply nor divide.
pub fn compile(system: &System, budget: &Budget) -> Result<Derivation, Vec<Diagnostic>> {
    if let Some(refusal) = obstacle::of_system(system) {
        return Err(vec![refusal.of_both()]);
    }
    let geometry = Geometry::new(system);
    let frame = layout::frame(system, &geometry);
    let layout = Layout {
        system,
        geometry: &geometry,
        frame: &frame,
    };
    let range = integer_range(&frame);

    let operations = Operations::new(&layout, range, budget);
    let product = operations.product();
    let (quotient, normalisation) = operations.quotient();
    let sum = operations.sum(Kind::Add);
    let difference = operations.difference(&sum);
    let (product, multiply) = split(Kind::Multiply, product);
    let (quotient, divide) = split(Kind::Divide, quotient);
    let (sum, add) = split(Kind::Add, sum);
    let (difference, subtract) = split(Kind::Subtract, difference);
    let operations = [product, quotient, sum, difference];
    let errors = errors(system, &operations, budget);
    if !errors.is_empty() {
        return Err(errors);
    }

    let Some(conversion) = layout.conversion(range, operations.iter().flatten()) else {
        let cause = "64-bit words cannot estimate the residual closely enough";
        let refusal = Refusal::beyond_limits(cause, system.alphabet_span);
        return Err(vec![refusal.diagnostic("conversion to digits")]);
    };

    let plan = Plan {
        name: system.name.value.clone().into(),
        notation: system.notation(),
        zero: system.zero,
        base: (geometry.base.re, geometry.base.im),
        digits: geometry
            .digits
            .iter()
            .map(|digit| (digit.re, digit.im))
            .collect(),
        ring: layout::ring(system, &geometry),
        frame,
        multiply,
        divide,
        add,
        subtract,
        conversion,
    };
    Ok(Derivation {
        plan,
        geometry,
        range,
        normalisation,
        operations,
    })
}

fn integer_range(frame: &numsys_plan::Frame) -> Option<[i64; 2]> {
    let (first, last) = (frame.digits.iter().min()?.0, frame.digits.iter().max()?.0);
    let are_integers = frame.digit_shift == 0 && frame.real_digits;
    (are_integers && last - first + 1 == frame.digits.len() as i64).then_some([first, last])
}

fn split<E>(
    kind: Kind,
    outcome: Outcome<E>,
) -> (Result<Proof, Refusal>, Result<Operation<E>, Text>) {
    match outcome {
        Ok((proof, operation)) => (Ok(proof), Ok(operation)),
        Err(refusal) => {
            let mut clauses = vec![refusal.sentence(kind.noun())];
            clauses.extend(refusal.help.iter().cloned());
            (Err(refusal), Err(clauses.join("; ").into()))
        }
    }
}

/// The refusals that the whole system cannot survive.
fn errors(
    system: &System,
    operations: &[Result<Proof, Refusal>; 4],
    budget: &Budget,
) -> Vec<Diagnostic> {
    let refusals = Kind::ALL.into_iter().zip(operations);
    let mut refusals = refusals.filter_map(|(kind, outcome)| Some((kind, outcome.as_ref().err()?)));
    if budget.is_spent() {
        return refusals
            .next_back()
            .map(|(_, refusal)| refusal.diagnostic("on-line arithmetic"))
            .into_iter()
            .collect();
    }
    let is_fatal = |&(kind, refusal): &(Kind, &Refusal)| {
        refusal.verdict == Verdict::Mistake || kind.settings(system).delay.is_some()
    };
    let fatal = refusals
        .filter(is_fatal)
        .map(|(kind, refusal)| refusal.diagnostic(kind.noun()));
    let fatal: Vec<Diagnostic> = fatal.collect();
    match operations {
        [Err(product), Err(quotient), ..] if fatal.is_empty() => {
            match product.cause == quotient.cause {
                true => vec![product.of_both()],
                false => vec![
                    product.diagnostic("multiplication"),
                    quotient.diagnostic("division"),
                ],
            }
        }
        _ => fatal,
    }
}
