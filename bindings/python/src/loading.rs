//! From a name, a file or a text to a compiled system.

use std::collections::BTreeMap;
use std::fs::File;
use std::io::Read;
use std::path::Path;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError, Weak};

use numsys_interpreter::{Digit, Error, Source, Spec};
use numsys_systems::SPECS;
use pyo3::exceptions::{PyFileNotFoundError, PyOSError};
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::error::OrRaise;
use crate::{background, from_python};

/// A system and its spec. Equal specs share one, so that their values mix, also after pickling.
pub struct Compiled {
    pub system: numsys_interpreter::System,
    pub spec: Spec,
    /// The digits that are integers.
    pub integers: BTreeMap<i64, Digit>,
}

/// By the text of the spec and the name of the system.
type InUse = BTreeMap<(String, String), Weak<Compiled>>;

fn in_use() -> MutexGuard<'static, InUse> {
    static IN_USE: Mutex<InUse> = Mutex::new(BTreeMap::new());
    IN_USE.lock().unwrap_or_else(PoisonError::into_inner)
}

/// The spec of each catalogue system, by the name that `System.load` takes.
#[pyfunction]
pub fn catalogue(py: Python<'_>) -> PyResult<Bound<'_, PyDict>> {
    pyo3::types::IntoPyDict::into_py_dict(SPECS.iter().copied(), py)
}

/// A file comes before a catalogue entry of the same name.
pub fn source(path: &Path) -> PyResult<Source> {
    let (name, folded) = (path.to_string_lossy(), |name: &str| {
        name.replace(['_', '-'], "").to_lowercase()
    });
    let entry = SPECS.iter().find(|(own, _)| folded(own) == folded(&name));
    if let Some((name, text)) = entry.filter(|_| !path.is_file()) {
        return Ok(Source::new(format!("{name}.nsys"), *text));
    }
    let mut bytes = Vec::new();
    let most = Source::MAX_BYTES as u64 + 1;
    match File::open(path).and_then(|file| file.take(most).read_to_end(&mut bytes)) {
        Ok(_) => Source::decode(name, &bytes).or_raise(),
        Err(error) if error.kind() == std::io::ErrorKind::NotFound => {
            let names: Vec<&str> = SPECS.iter().map(|(name, _)| *name).collect();
            let names = names.join(", ");
            let message = format!("{name:?} is no file, and is not in the catalogue: {names}");
            Err(PyFileNotFoundError::new_err(message))
        }
        Err(error) => Err(PyOSError::new_err((
            error.raw_os_error(),
            error.to_string(),
            name.into_owned(),
        ))),
    }
}

/// The system of this name, or else the only one. The spec's notes become warnings.
pub fn compile(py: Python<'_>, source: Source, name: Option<String>) -> PyResult<Arc<Compiled>> {
    let text = source.text().to_owned();
    let spec = background::run(py, move || {
        let spec = Spec::read(source)?;
        name.map_or(Ok(spec.clone()), |name| spec.select(&name))
    })?;
    for note in spec.notes() {
        let category = from_python(py, "_errors", "SpecWarning")?;
        py.import("warnings")?
            .call_method1("warn", (note.to_string(), category))?;
    }
    let names: Vec<String> = spec
        .declarations()
        .into_iter()
        .map(|one| one.name)
        .collect();
    let key = (text, names.join(" "));
    let known = |in_use: &InUse| in_use.get(&key).and_then(Weak::upgrade);
    if let Some(compiled) = known(&in_use()) {
        return Ok(compiled);
    }
    let compiled = Arc::new(background::run(py, move || Compiled::new(spec))?);
    // Another thread may have been quicker.
    let mut in_use = in_use();
    let compiled = known(&in_use).unwrap_or(compiled);
    in_use.retain(|_, compiled| compiled.strong_count() > 0);
    in_use.insert(key, Arc::downgrade(&compiled));
    Ok(compiled)
}

impl Compiled {
    fn new(spec: Spec) -> Result<Compiled, Error> {
        let system = spec.compile()?;
        // The rounded value only suggests an integer. The exact reader confirms it.
        let integer = |digit| {
            let nearest = system.digit_value(digit).re.round() as i64;
            (system.digit(&nearest.to_string()).ok()? == digit).then_some((nearest, digit))
        };
        Ok(Compiled {
            integers: system.alphabet().filter_map(integer).collect(),
            system,
            spec,
        })
    }
}
