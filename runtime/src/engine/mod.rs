//! The sequential engine, and the exact product for a delay that leaves it no tolerance.
//!
//! Every operation is R ← βR + Σ c·(xY + yX) + Σ c·β^−lag·x − p, with a sum over its products and one
//! over its linear terms. Over m steps, with x̃, ỹ and p̃ the digits read as integers in base β, that is
//!
//! ```text
//! R′ = β^m·R + Σ c·(x̃·Y + ỹ·X′) + Σ c·β^−lag·x̃ − p̃        X′ = X + x̃·β^−(k + m + lag)
//! ```
//!
//! The register level takes single steps in machine words. When its error would outgrow the proved
//! bound, the upper levels hand down accurate registers: the fixed-point levels by this identity, or
//! the convolution from the operands' exact product. `docs/engine.md` argues the bound.

mod cache;
mod convolution;
mod exact_product;
mod fixed_point;
mod frame;
mod identity;
mod machine;
mod queue;
mod register_level;
mod registers;
mod root;
mod select;
mod steady;
mod storage;
#[cfg(test)]
mod tests;
mod upper_levels;

pub use cache::Cache;
pub(crate) use frame::FrameExt;
pub(crate) use identity::TwoStrings;
pub use identity::{Identity, Known};
pub use machine::Machine;
pub(crate) use machine::{Branch, direction_of_power};
pub(crate) use register_level::Leading;
pub(crate) use select::select;
