//! Hardware on binary words: from an operator and a number of digits to a proved plan of a unit.
//!
//! A unit holds its operands and its residual as integer coordinates, which are exact where the base allows
//! and rounded otherwise. `docs/binary-words.md` explains the method.

mod constant;
mod delay;
mod denominator;
mod exact;
mod polynomial;
mod ratio;
mod rounded;
mod select;
mod terms;
mod thresholds;
mod transducer;
mod unit;
mod words;
mod wrapper;

pub(crate) use constant::{Constant, Large};
pub(crate) use exact::Exact;
pub(crate) use rounded::Rounded;
pub use unit::{Request, derive};
pub use wrapper::{ResultDigits, Wrapping, derive_wrapper};
