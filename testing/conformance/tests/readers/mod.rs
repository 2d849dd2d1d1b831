//! Numbers as people write them: read with the right value, or refused with the spelling of each reading.

#[path = "../../../fuzz/src/lib.rs"]
#[allow(dead_code, reason = "the fuzz targets use the rest")]
mod checks;
mod digit_text;
mod properties;
mod values;

use checks::{SUBJECTS, Subject, is_near};
use numsys::Complex64;

fn subject(name: &str) -> &'static Subject {
    let found = SUBJECTS
        .iter()
        .find(|subject| subject.system.name.value == name);
    found.unwrap_or_else(|| panic!("no system is named {name}"))
}

/// Asserts that what a `message` tells its reader to write has each of these `values`.
#[track_caller]
fn assert_advice(message: &str, values: &[Complex64], read: impl Fn(&str) -> Option<Complex64>) {
    let (_, advice) = message
        .split_once("write ")
        .unwrap_or_else(|| panic!("no advice: {message}"));
    let found: Vec<_> = advice
        .split('`')
        .skip(1)
        .step_by(2)
        .filter_map(read)
        .collect();
    for value in values {
        assert!(
            found.iter().any(|found| is_near(*found, *value)),
            "no {value} among {found:?}: {message}"
        );
    }
}
