//! The multi-level word engine, and the two exact engines for delays that leave it no slack.
//!
//! Every operation is R ← βR + xY + yX − p on three digit streams. Over m steps, with x̃, ỹ and p̃
//! the digits read as integers in base β, that is
//!
//! ```text
//! R′ = β^m·R + x̃·Y + ỹ·X′ − p̃        X′ = X + x̃·β^−(k + m + lag)
//! ```
//!
//! The word level takes single steps in machine words. When its error would outgrow the proved
//! bound, the levels above hand down fresh truncations: the heap levels by this identity, or the
//! convolution from the operands' exact product. `docs/engine.md`
//! argues the bound.

mod constants;
mod convolution;
mod exact_product;
mod frame;
mod heap;
mod ntt;
mod queue;
mod relaxed;
mod select;
mod steady;
#[cfg(test)]
mod tests;
mod tower;
mod word;

pub use constants::Cache;
pub(crate) use constants::Context;
pub(crate) use exact_product::ExactProduct;
pub(crate) use frame::FrameExt;
pub(crate) use queue::Queue;
pub(crate) use select::{look_up, select};
pub(crate) use word::{Leading, WordLevel};
