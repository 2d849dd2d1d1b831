//! What `numsys check` tells beyond the plan: the properties of a system that Frougny, Pavelka,
//! Pelantová and Svobodová ask about, and the delays that their general formulas give.
//!
//! Each statement is proved or marked as open. No engine needs any of them, so the macro never pays
//! for the searches here.

mod formulas;
mod rules;
#[cfg(test)]
mod tests;
mod theorems;
mod witness;
mod zero;

use numsys_spec::System;

pub use formulas::{Formulas, Parameters};
pub use rules::{rules, up_to_units};
pub use theorems::{Parallelogram, Segment};
pub use witness::{Shape, Witness};
pub use zero::ZeroRepresentation;

use crate::derivation::{Derivation, Normalisation};

/// The properties of a system that the paper asks about. Each is proved, or marked as open.
///
/// ```
/// use numsys_compiler::report::{Report, ZeroRepresentation};
/// use numsys_spec::Source;
///
/// let source = Source::new("knuth.nsys", "system Knuth { base = 2i; alphabet = -2..=2; }");
/// let numsys_compiler::Compiled { system, derivation, .. } = &numsys_compiler::compile_source(&source).systems[0];
/// let report = Report::new(system, derivation);
/// assert_eq!(report.zero, ZeroRepresentation::OnlyTrivial);
/// assert_eq!(report.product.unwrap().delay, 9);
/// ```
#[derive(Clone, Debug)]
pub struct Report {
    /// A set with the OL Property, if one was found.
    pub witness: Option<Witness>,
    /// Whether 0 has a representation with a digit other than 0.
    pub zero: ZeroRepresentation,
    /// What the general formulas give for X·Y, where one of the two theorems supplies I and ε.
    pub product: Option<Parameters>,
    /// Likewise for N/D, at the D_min of the system's rules if it has any, as in the paper.
    pub quotient: Option<Parameters>,
}

impl Report {
    /// Costs a few more searches for a table, within a budget of their own.
    pub fn new(system: &System, derivation: &Derivation) -> Report {
        let witness = Witness::find(system, derivation);
        let formulas = Witness::by_theorem(derivation).map(|theorem| Formulas {
            modulus: derivation.geometry.modulus,
            largest_digit: derivation.geometry.largest_digit.into(),
            radius: theorem.radius(&derivation.geometry).into(),
            margin: theorem.margin.into(),
        });
        let by_rules = |n: &Normalisation| n.preprocessing().map_or(n.d_min(), |rules| rules.d_min);
        let d_min = derivation.normalisation.as_ref().map(by_rules);
        Report {
            zero: zero::decide(system, &derivation.geometry, witness.as_ref()),
            witness,
            product: formulas.and_then(|formulas| formulas.product()),
            quotient: formulas.and_then(|formulas| formulas.quotient(d_min?.into())),
        }
    }
}
