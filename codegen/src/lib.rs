//! Writes compiled numeration systems as Rust. It holds no mathematics, and derives nothing.
//!
//! ```
//! use numsys_spec::Source;
//!
//! let source = Source::new("binary.nsys", "system Binary { base = 2; alphabet = -1..=1; }");
//! let systems = numsys_compiler::compile_source(&source).systems;
//! let rust = numsys_codegen::modules(&systems, &quote::quote!(::numsys)).to_string();
//! assert!(rust.contains("pub mod binary"));
//! ```
//!
//! This crate is a detail of `numsys`: it makes no promise of stability.

mod constant;
mod declared;
mod digit;
mod library;
mod module;
mod operators;
mod parallel;
mod step;
mod text;

use numsys_compiler::Compiled;
use proc_macro2::TokenStream;

/// One `pub mod` for each of `systems`, which reaches the `numsys` crate by the path `runtime`.
pub fn modules(systems: &[Compiled], runtime: &TokenStream) -> TokenStream {
    let modules = systems.iter().map(|system| module::module(system, runtime));
    modules.collect()
}
