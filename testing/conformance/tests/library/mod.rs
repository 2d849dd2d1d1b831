//! Numbers, streams, conversion and digit text, held against the oracle.

mod conversion;
mod finite;
mod numbers;
mod pipelines;
mod subjects;
mod text;
mod typed;
