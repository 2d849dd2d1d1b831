//! Numbers, streams, conversion and digit text, held against the oracle.

mod between;
mod constants;
mod conventional;
mod conversion;
mod declared;
mod depth;
mod finite;
mod functions;
mod habits;
mod numbers;
mod pipelines;
mod roots;
mod rounding;
mod subjects;
mod text;
mod transcendental;
mod typed;
