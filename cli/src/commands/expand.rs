//! `numsys expand`: what the macro generates, formatted.

use syn::ext::IdentExt;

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
    let options = numsys_codegen::Options {
        parallel: args.parallel,
        ..Default::default()
    };
    let tokens = match numsys_codegen::expand(&source, &options) {
        Ok(tokens) => tokens,
        Err(errors) => return spec::report(&source, &errors),
    };
    spec::report(&source, &diagnostics)?;
    let mut file: syn::File = syn::parse2(tokens)
        .map_err(|error| Failure::input(format!("the generated code does not parse: {error}")))?;
    if let [system] = &systems[..]
        && file.items.len() > 1
    {
        // A keyword is a raw identifier, or has an underscore after it.
        let names = [system.snake_name.clone(), format!("{}_", system.snake_name)];
        let named = |name: &String| {
            let is_it = |item: &_| matches!(item, syn::Item::Mod(m) if m.ident.unraw() == name);
            file.items.iter().position(is_it)
        };
        if let Some(index) = names.iter().find_map(named) {
            file.items = vec![file.items.swap_remove(index)];
        }
    }
    args.destination.write(&prettyplease::unparse(&file))
}
