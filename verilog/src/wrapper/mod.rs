//! A unit with what a design needs around it. The unit itself, the *core*, is as it would be alone.
//!
//! ```text
//! ports → converters → core → queue → outlet → ports
//!              feeder ↗
//! ```
//!
//! The `feeder` makes the pairs that the user does not bring, the `queue` holds what the core gives during a
//! stall, and the `outlet` ends each result, converts it and tests its sign. Only the outlet is always there.

mod bench;
mod converter;
mod feeder;
mod header;
mod model;
mod outlet;
mod ports;
mod queue;
mod top;

use std::collections::BTreeSet;
use std::fmt;

use numsys_plan::hardware::WrapperPlan;

pub use model::{CertainSign, Delivery};

use crate::unit::Unit;

/// A unit behind a handshake, conversions or a test of its sign.
#[derive(Clone, Debug)]
pub struct Wrapped {
    core: Unit,
    plan: WrapperPlan,
    top: String,
    /// Whether the core goes on giving digits after the first N.
    is_endless: bool,
}

/// An operand is named as something else in the top module is. This prints as the reason.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct NameClash {
    name: String,
}

impl fmt::Display for NameClash {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let name = &self.name;
        write!(
            f,
            "with these options, an operand's port and another signal would both be `{name}`"
        )
    }
}

impl std::error::Error for NameClash {}

impl Wrapped {
    /// `unit` inside what the compiler has planned for its [`Unit::result_digits`].
    ///
    /// # Errors
    /// If an operand's name is taken.
    pub fn new(unit: &Unit, plan: WrapperPlan) -> Result<Wrapped, NameClash> {
        let zeros = vec![vec![unit.alphabet.zero; unit.steps + 1]; unit.operands.len()];
        let mut wrapped = Wrapped {
            core: unit.clone(),
            plan,
            top: unit.top.clone(),
            is_endless: unit.run(&zeros).digits.len() > unit.steps,
        };
        wrapped.core.top += "_core";
        let mut known = BTreeSet::new();
        let mut names = top::names(&wrapped).into_iter();
        match names.find(|name| !known.insert(name.clone())) {
            Some(name) => Err(NameClash { name }),
            None => Ok(wrapped),
        }
    }

    /// The formats and the error bounds.
    pub fn plan(&self) -> &WrapperPlan {
        &self.plan
    }

    /// The clocks from a pair to its digit, or from the operands' words to the first pair's, if nothing stalls.
    pub fn latency(&self) -> usize {
        usize::from(self.plan.input.is_some()) + self.clocks_to_outlet() + 1
    }

    /// A self-contained file with the unit.
    pub fn design(&self) -> String {
        self.file(None)
    }

    /// The same with a self-checking bench, which synthesis skips.
    pub fn design_with_bench(&self) -> String {
        self.file(Some(bench::module(self)))
    }

    fn file(&self, bench: Option<String>) -> String {
        (self.core).file_with(Some(header::comment(self)), top::modules(self), bench)
    }

    /// N.
    fn steps(&self) -> usize {
        self.core.steps
    }

    fn clocks_to_outlet(&self) -> usize {
        self.core.latency() + usize::from(self.plan.handshake)
    }

    /// Whether the core must be fed zeros after the operands, and the wrapper can hold the user up to do so.
    fn pads(&self) -> bool {
        self.has_in_ready() && self.core.circuit.exponent().is_some()
    }

    /// The pairs after which a core has given all its digits, however long it waited.
    fn most_pairs(&self) -> usize {
        // A quotient waits e pairs, and a root at most 2e + 1.
        let per_exponent = if self.core.scale.slope < 0 { 2 } else { 1 };
        let exponent = self.core.circuit.exponent();
        self.steps() + exponent.map_or(0, |port| per_exponent << port.bits)
    }

    fn has_feeder(&self) -> bool {
        self.plan.input.is_some() || self.pads()
    }

    fn stops_at_sign(&self) -> bool {
        self.plan.sign.as_ref().is_some_and(|sign| sign.stops)
    }

    /// Whether a result ends with its digit N at the latest.
    fn is_bounded(&self) -> bool {
        !self.is_endless || self.plan.output.is_some() || self.stops_at_sign()
    }

    /// Whether `in_last` is only carried from the operands' words to the result's.
    fn carries_mark(&self) -> bool {
        self.plan.input.is_some() && self.plan.output.is_some()
    }

    /// Whether the operand with this place arrives as a word that is converted into digits.
    fn converts(&self, operand: usize) -> bool {
        self.plan.input.is_some() && self.core.circuit.loading(operand).is_none()
    }
}
