//! `numsys expand`: what the macro generates, formatted.

use crate::failure::{Failure, Outcome};
use crate::output::Destination;
use crate::spec::{self, SpecArgs};

#[derive(Debug, clap::Args)]
pub struct Args {
    #[command(flatten)]
    spec: SpecArgs,
    /// Add the parallel engine, as `numsys!(…, parallel)` does
    #[arg(long)]
    parallel: bool,
    #[command(flatten)]
    destination: Destination,
}

pub fn run(args: &Args) -> Outcome {
    let (source, systems, diagnostics) = args.spec.read()?;
    let options = numsys_compiler::Options {
        parallel: args.parallel,
    };
    let compilation = numsys_compiler::compile(
        numsys_spec::Spec {
            systems,
            diagnostics,
        },
        options,
    );
    spec::report(&source, &compilation.diagnostics)?;
    let tokens = numsys_codegen::modules(&compilation.systems, &quote::quote!(::numsys));
    let file: syn::File = syn::parse2(tokens)
        .map_err(|error| Failure::input(format!("the generated code does not parse: {error}")))?;
    args.destination.write(&prettyplease::unparse(&file))
}
