//! Every back end against the oracle. It is one program, so that each system is compiled once.

mod batch;
mod compatibility;
mod engine;
mod library;
mod macros;
mod manual;
mod parallel;
mod polynomial_units;
mod ratio_units;
mod readers;
mod wrappers;
