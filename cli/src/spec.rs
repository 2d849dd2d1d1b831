//! SPEC: from a path or a catalogue name to compiled systems.

use std::path::PathBuf;

use numsys::__private::Loaded;
use numsys_compiler::{Derivation, Proof, compile};
use numsys_plan::OperatorId;
use numsys_plan::{Engine, Transducer};
use numsys_spec::{Diagnostic, Source, System};
use numsys_systems::SPECS;

use crate::failure::{Failure, Outcome, quoted, tell};

/// The arguments that name a system.
#[derive(Debug, clap::Args)]
pub struct SpecArgs {
    /// A .nsys file, or a name from `numsys list`
    #[arg(value_name = "SPEC", value_hint = clap::ValueHint::FilePath)]
    spec: PathBuf,
    /// The system to use, if the file has several
    #[arg(long, value_name = "NAME")]
    system: Option<String>,
}

/// A system, and what the compiler found for it.
#[derive(Debug)]
pub struct Compiled {
    /// The file that its spans index.
    pub source: Source,
    pub system: System,
    pub derivation: Derivation,
}

impl Compiled {
    /// The system as the engines run it.
    pub fn loaded(&self) -> Loaded {
        Loaded::new(self.derivation.plan.clone())
    }

    /// How one operation selects its digits, or the reason that it is missing.
    pub fn proof(&self, kind: OperatorId) -> Outcome<&Proof> {
        self.derivation.operation(kind).map_err(|refusal| {
            let error = Diagnostic::error(
                refusal.sentence(&*numsys_plan::BUILT_IN[kind].noun),
                refusal.span,
            );
            Failure::at(
                &self.source,
                &refusal.help.iter().fold(error, Diagnostic::with_help),
            )
        })
    }

    /// The exact transducer of a sum or a difference, if it has one.
    pub fn transducer(&self, kind: OperatorId) -> Option<&Transducer> {
        match &self.derivation.plan.operation(kind).ok()?.engine {
            Engine::Transducer(transducer) => Some(transducer),
            _ => None,
        }
    }

    /// The numerator and denominator of λ, if a product's digit is ⌊W − λ⌋ for the exact W.
    pub fn exact_offset(&self) -> Option<(i128, i128)> {
        let Engine::ExactProduct(rounding) = &self
            .derivation
            .plan
            .operation(OperatorId::MULTIPLY)
            .ok()?
            .engine
        else {
            return None;
        };
        // The plan counts from the least digit.
        let [least, offset, denominator] = [
            self.derivation.range?[0],
            rounding.offset,
            rounding.denominator,
        ]
        .map(i128::from);
        Some((offset - least * denominator, denominator))
    }
}

impl SpecArgs {
    /// The system of `--system`, or else every one. Notes go to standard error.
    pub fn all(&self) -> Outcome<Vec<Compiled>> {
        let (source, systems, diagnostics) = self.read()?;
        compile_all(&source, systems, diagnostics)
    }

    /// The system of `--system`, or else the only one. Notes go to standard error.
    pub fn one(&self) -> Outcome<Compiled> {
        let (source, systems, diagnostics) = self.read()?;
        if systems.len() > 1 && !diagnostics.iter().any(Diagnostic::is_error) {
            let message = format!(
                "{} has several systems: {}",
                quoted(source.name()),
                names(&systems)
            );
            let help = format!("choose one, as in `--system {}`", systems[0].name.value);
            return Err(Failure::Usage(message).with_help(help));
        }
        Ok(compile_all(&source, systems, diagnostics)?.swap_remove(0))
    }

    /// The source, the systems that are asked for, their notes, and the errors of the whole file.
    pub fn read(&self) -> Outcome<(Source, Vec<System>, Vec<Diagnostic>)> {
        let source = self.source()?;
        let spec = numsys_spec::read(&source);
        let (Some(name), false) = (&self.system, spec.has_errors()) else {
            return Ok((source, spec.systems, spec.diagnostics));
        };
        let systems = || spec.systems.iter();
        let chosen = systems()
            .find(|system| system.name.value == *name || system.snake_name == *name)
            .or_else(|| systems().find(|system| folded(&system.name.value) == folded(name)));
        match chosen {
            Some(system) => {
                let start = system.name.span.start;
                let starts = systems().map(|other| other.name.span.start);
                let own = start
                    ..starts
                        .filter(|&other| other > start)
                        .min()
                        .unwrap_or(usize::MAX);
                let mut notes = spec.diagnostics.clone();
                notes.retain(|note| note.span.is_none_or(|span| own.contains(&span.start)));
                Ok((source, vec![system.clone()], notes))
            }
            None => Err(Failure::input(format!(
                "{} has no system {}",
                quoted(source.name()),
                quoted(name)
            ))
            .with_help(format!("it has {}", names(&spec.systems)))),
        }
    }

    /// A file comes before a catalogue entry of the same name.
    fn source(&self) -> Outcome<Source> {
        let name = self.spec.to_string_lossy();
        let entry = SPECS.iter().find(|entry| folded(entry.0) == folded(&name));
        if let (Some((name, text)), false) = (entry, self.spec.is_file()) {
            return Ok(Source::new(format!("{name}.nsys"), *text));
        }
        Source::load(&self.spec, &*name).map_err(|error| {
            let failure = Failure::input(error.message.replace(char::is_control, "\u{FFFD}"));
            let failure = error.help.iter().fold(failure, Failure::with_help);
            match self.spec.exists() {
                true => failure,
                false => failure.with_help(self.suggestion()),
            }
        })
    }

    fn suggestion(&self) -> String {
        let with_extension = self.spec.with_extension("nsys");
        if with_extension.is_file() {
            let name = quoted(&with_extension.to_string_lossy());
            return format!("did you mean {name}?");
        }
        let stem = folded(&self.spec.file_stem().unwrap_or_default().to_string_lossy());
        let distances = SPECS
            .iter()
            .map(|(name, _)| (strsim::osa_distance(&stem, &folded(name)), name));
        match distances.min() {
            Some((..=2, name)) => format!("did you mean the catalogue's `{name}`?"),
            _ => "SPEC is a .nsys file, or a name from `numsys list`".to_owned(),
        }
    }
}

/// `golden_square`, `golden-square` and `GoldenSquare` are one name.
fn folded(name: &str) -> String {
    name.replace(['_', '-'], "").to_lowercase()
}

fn names(systems: &[System]) -> String {
    let names: Vec<&str> = systems.iter().map(|system| &*system.name.value).collect();
    names.join(", ")
}

/// At least one system, or every error of the reader and the compiler together.
fn compile_all(
    source: &Source,
    systems: Vec<System>,
    diagnostics: Vec<Diagnostic>,
) -> Outcome<Vec<Compiled>> {
    let spec = numsys_spec::Spec {
        systems,
        diagnostics,
    };
    let compilation = compile(spec, Default::default());
    report(source, &compilation.diagnostics)?;
    let compiled = compilation.systems.into_iter().map(|compiled| Compiled {
        source: source.clone(),
        system: compiled.system,
        derivation: compiled.derivation,
    });
    Ok(compiled.collect())
}

/// Shows the notes, and fails with the errors if there are any.
pub fn report(source: &Source, diagnostics: &[Diagnostic]) -> Outcome {
    let mut errors = Vec::new();
    for diagnostic in diagnostics {
        match diagnostic.is_error() {
            true => errors.push(diagnostic.render(source)),
            false => tell(&format!("note: {}\n", diagnostic.render(source))),
        }
    }
    match errors.is_empty() {
        true => Ok(()),
        false => Err(Failure::Input(errors)),
    }
}
