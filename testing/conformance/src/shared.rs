//! Systems that many tests use, each compiled once in a program.

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex, OnceLock};

use numsys_compiler::Options;

use crate::loading::compile_with;
use crate::{Compiled, compile_all};

/// The text of each system in a file whose systems all start at the margin, without the comments
/// between them.
fn system_texts(file: &str) -> Vec<String> {
    let mut texts = Vec::new();
    for line in file.lines() {
        if line.starts_with("system ") {
            texts.push(String::new());
        }
        match texts.last_mut() {
            Some(text) if !line.is_empty() && !line.starts_with("//") => {
                text.push_str(line);
                text.push('\n');
            }
            _ => {}
        }
    }
    texts
}

/// Every system of a file's text. Tests that ask for the same system share one compilation.
///
/// # Panics
/// If a system has an error.
pub fn shared(file: &str) -> Vec<Compiled> {
    static SYSTEMS: Mutex<BTreeMap<String, Arc<OnceLock<Compiled>>>> = Mutex::new(BTreeMap::new());
    let compile_once = |text: String| {
        let slot = Arc::clone(SYSTEMS.lock().unwrap().entry(text.clone()).or_default());
        let compiled = slot.get_or_init(|| match compile_all(&text) {
            Ok(mut systems) => systems.remove(0),
            Err(errors) => panic!("{}", errors.join("\n")),
        });
        compiled.clone()
    };
    system_texts(file).into_iter().map(compile_once).collect()
}

/// The system of the catalogue with this name.
///
/// # Panics
/// If there is none.
pub fn listed(name: &str) -> Compiled {
    let spec = numsys_systems::SPECS.iter().find(|spec| spec.0 == name);
    shared(spec.expect("a name in the catalogue").1).remove(0)
}

/// One system or more of every family: those of `specs/families.nsys`.
pub fn families() -> Vec<Compiled> {
    shared(include_str!("../specs/families.nsys"))
}

/// Systems with no redundancy: those of `specs/conventional.nsys`.
pub fn conventional() -> Vec<Compiled> {
    let options = Options {
        conventional: true,
        ..Options::default()
    };
    let systems = compile_with(include_str!("../specs/conventional.nsys"), options);
    systems.unwrap_or_else(|errors| panic!("{}", errors.join("\n")))
}

/// The systems of `systems/paper`, which have the published rules.
pub fn paper_systems() -> Vec<Compiled> {
    let files = [
        include_str!("../../../systems/paper/binary.nsys"),
        include_str!("../../../systems/paper/eisenstein.nsys"),
        include_str!("../../../systems/paper/golden.nsys"),
        include_str!("../../../systems/paper/shift_only.nsys"),
        include_str!("../../../systems/paper/ternary.nsys"),
    ];
    files.into_iter().flat_map(shared).collect()
}
