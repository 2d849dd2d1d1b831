//! Every back end against the oracle. It is one program, so that each system is compiled once.

#[cfg(feature = "slow")]
mod batch;
#[cfg(feature = "slow")]
mod compatibility;
mod engine;
#[cfg(feature = "slow")]
mod library;
mod macros;
mod manual;
#[cfg(feature = "slow")]
mod parallel;
#[cfg(feature = "slow")]
mod polynomial_units;
#[cfg(feature = "slow")]
mod ratio_units;
mod readers;
#[cfg(feature = "slow")]
mod wrappers;
