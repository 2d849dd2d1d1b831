//! The sequential engine, and the exact product for a delay that leaves it no tolerance.
//!
//! Every operation is R ← βR + xY + yX − p on three digit streams. Over m steps, with x̃, ỹ and p̃
//! the digits read as integers in base β, that is
//!
//! ```text
//! R′ = β^m·R + x̃·Y + ỹ·X′ − p̃        X′ = X + x̃·β^−(k + m + lag)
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
mod queue;
mod register_level;
mod registers;
mod select;
mod steady;
mod storage;
#[cfg(test)]
mod tests;
mod upper_levels;

pub use cache::Cache;
pub(crate) use exact_product::ExactProduct;
pub(crate) use frame::FrameExt;
pub(crate) use queue::Queue;
pub(crate) use register_level::{Leading, RegisterLevel};
pub(crate) use select::{look_up, select};
