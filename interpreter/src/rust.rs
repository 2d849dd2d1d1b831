//! The Rust that the macro generates, formatted.

use crate::{Error, Spec};

/// What [`Spec::rust`] generates.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct RustOptions {
    /// Whether each module gets the parallel engine too, as from `numsys!(…, parallel)`.
    pub parallel: bool,
}

impl Spec {
    /// What `numsys!` generates for this spec: a `pub mod` for each system. It needs the feature `rust`.
    ///
    /// # Errors
    /// As for [`compile_all`](Self::compile_all), or if a system has no parallel engine and must.
    pub fn rust(&self, options: &RustOptions) -> Result<String, Error> {
        let systems = self.compiled(numsys_compiler::Options {
            parallel: options.parallel,
            conventional: true,
        })?;
        let runtime = "::numsys".parse().expect("a path is made of tokens");
        let file = syn::parse2(numsys_codegen::modules(&systems, &runtime));
        Ok(prettyplease::unparse(&file.expect("generated code parses")))
    }
}
