//! Select: the choice of a digit from the residual, derived and proved.
//!
//! Each step of an operation sets W ← β(W − p) + h, where Select chooses the digit p and the operands
//! choose the increment h from a set H. A Select is right if W stays bounded whatever they choose, for
//! then the digits converge to the result. The recurrence is that of Frougny, Pavelka, Pelantová and
//! Svobodová; `docs/derivation.md` explains the methods.
//!
//! | [`Selector`] | Serves | Found in | Proved in |
//! |---|---|---|---|
//! | table | any system, within a budget of cells | `game`, on the `grids` | `checker` |
//! | thresholds | consecutive integer digits | `thresholds` | the same, in intervals |
//! | exact | a product in an integer base | `rounding` | the same, in rationals |
//! | transducer | a sum in a lattice | `transducer` | the same, in integers |

mod checker;
mod game;
pub(crate) mod grids;
pub(crate) mod reached;
pub(crate) mod rounding;
mod search;
mod size;
mod start;
mod table;
pub(crate) mod thresholds;
pub(crate) mod transducer;

pub use checker::{Flaw, check};
pub(crate) use search::Search;
pub(crate) use start::{largest_start, start_of_thresholds};
pub use table::{Cell, Grid, SelectTable};
pub use thresholds::ThresholdRule;

/// A proved way to choose digits.
#[derive(Clone, Debug, PartialEq)]
pub enum Selector {
    /// By the cell of an estimate.
    Table(SelectTable),
    /// By rounding an estimate.
    Thresholds(ThresholdRule),
    /// By rounding the exact residual of a product.
    Exact,
    /// By the exact residual of a sum, which takes finitely many values.
    Transducer,
}
