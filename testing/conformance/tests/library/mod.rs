//! Numbers, streams, conversion and digit text, held against the oracle.

mod between;
mod constants;
mod conventional;
mod conversion;
mod declared;
mod depth;
mod finite;
mod functions;
#[cfg(feature = "slow")]
mod habits;
mod numbers;
mod pipelines;
mod roots;
mod rounding;
mod subjects;
mod text;
mod transcendental;
#[cfg(feature = "slow")]
mod typed;
