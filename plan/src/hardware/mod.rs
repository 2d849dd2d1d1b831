//! A unit of hardware on binary words, as plain data: every width, constant and table.
//!
//! The compiler proves such a plan for one number of digits. The Verilog and its bit-exact model are
//! both written from it.

mod polynomial;
mod quotient;
mod ratio;
mod regions;
mod root;
mod select;
mod words;
mod wrapper;

use alloc::boxed::Box;
use alloc::vec::Vec;

pub use dashu_int::IBig;
pub use polynomial::*;
pub use quotient::*;
pub use ratio::*;
pub use regions::*;
pub use root::*;
pub use select::*;
pub use words::*;
pub use wrapper::*;

/// One operator, for one number of digits.
#[derive(Clone, Debug, PartialEq)]
pub struct UnitPlan {
    /// N.
    pub digits: usize,
    /// The power of β by which the result is scaled, unless the last stage has a port for it.
    pub exponent: Option<usize>,
    /// Each reads only earlier ones, and the last gives the result.
    pub stages: Vec<Stage>,
}

/// One residual with its Select.
#[derive(Clone, Debug, PartialEq)]
pub struct Stage {
    /// Its operands.
    pub inputs: Vec<Input>,
    /// What it does with them.
    pub kind: StageKind,
}

/// The datapath of a stage.
#[derive(Clone, Debug, PartialEq)]
pub enum StageKind {
    /// R = P.
    Polynomial(Box<PolynomialStage>),
    /// R·Y = X.
    Quotient(Box<QuotientStage>),
    /// R² = X.
    Root(Box<RootStage>),
}

/// An operand of a stage.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Input {
    /// Where its digits come from.
    pub source: Source,
    /// The zeros that are put before them.
    pub lag: usize,
}

/// Where an operand of a stage comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Source {
    /// The unit's operand with this place, digit by digit.
    Port(usize),
    /// The unit's operand with this place, as one word.
    LoadedPort(usize),
    /// The result of the stage with this place.
    Stage(usize),
}
