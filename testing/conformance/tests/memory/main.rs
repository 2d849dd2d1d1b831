//! Memory, by a counting allocator. That slows every allocation, so these tests stand apart.

mod operators;
mod pipelines;
