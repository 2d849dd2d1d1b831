//! `numsys list`: the catalogue.

use numsys_interpreter::Spec;
use numsys_systems::SPECS;

use crate::failure::Outcome;
use crate::output::print;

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
    let mut rows = vec![["name", "base", "alphabet", ""].map(String::from)];
    for &(name, text) in SPECS {
        for system in Spec::read(text)?.declarations() {
            rows.push([
                name.to_owned(),
                system.base,
                system.alphabet,
                system.docs.join(" "),
            ]);
        }
    }
    let width = |column: usize| rows.iter().map(|row| row[column].chars().count()).max();
    let [names, bases, alphabets] = [0, 1, 2].map(|column| width(column).unwrap_or(0));
    let line = |[name, base, alphabet, docs]: &[String; 4]| {
        let line = format!("{name:names$}  {base:bases$}  {alphabet:alphabets$}  {docs}");
        format!("{}\n", line.trim_end())
    };
    print(&rows.iter().map(line).collect::<String>())
}
