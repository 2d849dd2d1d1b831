//! SPEC: from a path or a catalogue name to compiled systems.

use std::path::{Path, PathBuf};

use numsys_interpreter::{ErrorKind, Source, Spec, System};
use numsys_systems::SPECS;

use crate::failure::{Failure, Outcome, quoted, tell};
use crate::input;

/// The slips of typing up to which a catalogue name is suggested.
const MAX_SLIPS: usize = 2;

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

impl SpecArgs {
    /// The system of `--system`, or else every one. Notes go to standard error.
    pub fn read(&self) -> Outcome<Spec> {
        read(&self.spec, self.system.as_deref())
    }

    /// The system of `--system`, or else the only one.
    pub fn compile(&self) -> Outcome<System> {
        compile(&self.read()?, "--system")
    }
}

/// The system with this name, or else every one. Notes go to standard error.
pub fn read(path: &Path, name: Option<&str>) -> Outcome<Spec> {
    let mut spec = Spec::read(source(path)?)?;
    if let Some(name) = name {
        spec = spec.select(name)?;
    }
    for note in spec.notes() {
        tell(&format!("note: {note}\n"));
    }
    Ok(spec)
}

/// The only system of `spec`. If there are several, `option` is the way to choose.
pub fn compile(spec: &Spec, option: &str) -> Outcome<System> {
    spec.compile().map_err(|error| match error.kind() {
        ErrorKind::SeveralSystems => {
            let first = &spec.declarations()[0].name;
            Failure::Usage(error.to_string())
                .with_help(format!("choose one, as in `{option} {first}`"))
        }
        _ => error.into(),
    })
}

/// A file comes before a catalogue entry of the same name.
fn source(path: &Path) -> Outcome<Source> {
    let wanted = folded(&path.to_string_lossy());
    match SPECS.iter().find(|(name, _)| folded(name) == wanted) {
        Some((name, text)) if !path.is_file() => Ok(Source::new(format!("{name}.nsys"), *text)),
        _ => input::read_file(path).map_err(|failure| match remedy(path) {
            Some(help) => failure.with_help(help),
            None => failure,
        }),
    }
}

/// For a path that is no file.
fn remedy(path: &Path) -> Option<String> {
    if path.exists() {
        return path
            .is_dir()
            .then(|| "name a `.nsys` file in it".to_owned());
    }
    let with_extension = path.with_extension("nsys");
    if with_extension.is_file() {
        return Some(format!("did you mean {}?", quoted(&with_extension)));
    }
    let stem = folded(&path.file_stem().unwrap_or_default().to_string_lossy());
    let slips = SPECS
        .iter()
        .map(|(name, _)| (strsim::osa_distance(&stem, &folded(name)), name));
    Some(match slips.min() {
        Some((..=MAX_SLIPS, name)) => format!("did you mean the catalogue's `{name}`?"),
        _ => "SPEC is a .nsys file, or a name from `numsys list`".to_owned(),
    })
}

/// `golden_square`, `golden-square` and `GoldenSquare` are one name.
fn folded(name: &str) -> String {
    name.replace(['_', '-'], "").to_lowercase()
}
