//! `numsys list`: the catalogue.

use numsys_spec::Source;
use numsys_systems::SPECS;

use crate::failure::Outcome;
use crate::output::print;
use crate::text::columns;

#[derive(Debug, clap::Args)]
pub struct Args {
    /// Print this system's spec, as a start for one of your own
    #[arg(ignore_case = true, value_parser = names())]
    name: Option<String>,
}

fn names() -> clap::builder::PossibleValuesParser {
    SPECS
        .iter()
        .map(|(name, _)| *name)
        .collect::<Vec<_>>()
        .into()
}

pub fn run(args: &Args) -> Outcome {
    let is_named = |name: &str| {
        args.name
            .as_ref()
            .is_some_and(|n| n.eq_ignore_ascii_case(name))
    };
    if let Some((_, text)) = SPECS.iter().find(|(name, _)| is_named(name)) {
        return print(text);
    }
    let mut rows = vec![["name", "base", "alphabet"].map(String::from).to_vec()];
    for &(name, text) in SPECS {
        let source = Source::new(name, text);
        for system in numsys_spec::read(&source).systems {
            let alphabet = source.slice(system.alphabet_span).to_owned();
            rows.push(vec![
                name.to_owned(),
                system.base_text,
                alphabet,
                system.docs.join(" "),
            ]);
        }
    }
    print(&columns(&rows))
}
