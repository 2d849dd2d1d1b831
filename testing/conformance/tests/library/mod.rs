//! Numbers, streams, conversion and digit text, held against the oracle.

mod constants;
mod conversion;
mod depth;
mod finite;
mod functions;
mod habits;
mod numbers;
mod pipelines;
mod subjects;
mod text;
mod typed;
