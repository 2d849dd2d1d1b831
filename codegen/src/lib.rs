//! Writes compiled numeration systems as Rust. It holds no mathematics.
//!
//! ```
//! use numsys_codegen::{Options, expand};
//! use numsys_spec::Source;
//!
//! let source = Source::new("binary.nsys", "system Binary { base = 2; alphabet = -1..=1; }");
//! let rust = expand(&source, &Options::default()).unwrap().to_string();
//! assert!(rust.contains("pub mod binary"));
//! ```
//!
//! This crate is a detail of `numsys`: it makes no promise of stability.

mod constant;
mod digit;
mod library;
mod module;
mod operators;
mod parallel;
mod step;
mod text;

use numsys_spec::{Diagnostic, Source};
use proc_macro2::TokenStream;
use quote::quote;

/// What to generate.
#[derive(Clone, Debug)]
pub struct Options {
    /// The path by which the generated code reaches the `numsys` crate.
    pub runtime: TokenStream,
    /// Whether each module gets the parallel engine too.
    pub parallel: bool,
}

impl Default for Options {
    fn default() -> Options {
        Options {
            runtime: quote!(::numsys),
            parallel: false,
        }
    }
}

/// One `pub mod` for each system of `source`.
///
/// # Errors
/// Every error in the source, in the order of their places.
pub fn expand(source: &Source, options: &Options) -> Result<TokenStream, Vec<Diagnostic>> {
    let compilation = numsys_compiler::compile_source(source);
    if compilation.has_errors() {
        return Err(compilation
            .diagnostics
            .into_iter()
            .filter(Diagnostic::is_error)
            .collect());
    }
    let mut modules = TokenStream::new();
    for (system, derivation) in &compilation.systems {
        let extra = match options.parallel {
            true => parallel::module(system, derivation, &options.runtime)?,
            false => TokenStream::new(),
        };
        modules.extend(module::module(system, derivation, options, &extra));
    }
    Ok(modules)
}
