//! What users stored with an earlier release still opens. `testing/compatibility` has the records.

use std::collections::BTreeMap;
use std::sync::LazyLock;

use numsys::__private::Indexed;
use numsys::{Complex64, Number, System};
use numsys_conformance::{Compiled, oracle_of, shared};
use serde_json::Value;

const RECORDS: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../compatibility");

/// A recorded spec, as today's compiler reads it.
struct Stored {
    compiled: Compiled,
    oracle: numsys_oracle::System,
}

/// Every system in `specs/`, under the name `file/System`.
static SYSTEMS: LazyLock<BTreeMap<String, Stored>> = LazyLock::new(|| {
    let mut systems = BTreeMap::new();
    for entry in std::fs::read_dir(format!("{RECORDS}/specs")).unwrap() {
        let path = entry.unwrap().path();
        let file = path.file_stem().unwrap().to_str().unwrap();
        for compiled in shared(&std::fs::read_to_string(&path).unwrap()) {
            let name = format!("{file}/{}", compiled.system.name.value);
            let oracle = oracle_of(&compiled.system);
            systems.insert(name, Stored { compiled, oracle });
        }
    }
    systems
});

/// The `N` fields of each line of a file, which has at least `least` lines besides its comments.
fn records<const N: usize>(file: &str, least: usize) -> Vec<[String; N]> {
    let text = std::fs::read_to_string(format!("{RECORDS}/{file}")).unwrap();
    let fields = |line: &str| {
        let fields: Vec<_> = line.split(" | ").map(str::to_owned).collect();
        fields.try_into().expect(line)
    };
    let lines = text.lines().filter(|line| !line.starts_with('#'));
    let records: Vec<_> = lines.map(fields).collect();
    assert!(records.len() >= least, "{file} has lost lines");
    records
}

/// Whether `found` rounds to the real and imaginary parts in `recorded`.
fn is_near((re, im): (f64, f64), recorded: &str) -> bool {
    let parts = recorded.split_once(' ').unwrap();
    let recorded = Complex64::new(parts.0.parse().unwrap(), parts.1.parse().unwrap());
    (Complex64::new(re, im) - recorded).l1_norm() <= 1e-8 * recorded.l1_norm()
}

/// Whether `number` is exactly β^`exponent` × 0.`indices`.
fn has_value<S: System>(
    oracle: &numsys_oracle::System,
    number: &Number<S>,
    exponent: i64,
    indices: &[u8],
) -> bool {
    let found: Vec<u8> = number.digits().map(Indexed::raw).collect();
    oracle.same_value(number.exponent(), &found, exponent, indices)
}

#[test]
fn specs_keep_their_bases_operations_and_pinned_delays() {
    for [name, base, digit_count, operations] in records("systems.txt", 100) {
        let Stored { compiled, oracle } = &SYSTEMS[&name];
        assert!(is_near(oracle.base(), &base), "{name}");
        assert_eq!(oracle.digit_count().to_string(), digit_count, "{name}");
        for operation in operations.split(' ') {
            let (keyword, pinned) = match operation.split_once('=') {
                Some((keyword, delay)) => (keyword, delay.parse().ok()),
                None => (operation, None),
            };
            let delay = compiled.delay(compiled.system.operators.named(keyword).unwrap());
            assert!(delay.is_some(), "{name} has lost `{keyword}`");
            assert!(pinned.is_none() || pinned == delay, "{name}: {operation}");
        }
    }
}

#[test]
fn printed_text_keeps_its_value() {
    for [name, text, exponent, indices, rounded] in records("printed_text.txt", 1180) {
        let Stored { compiled, oracle } = &SYSTEMS[&name];
        let indices = indices.split_whitespace().map(str::parse);
        let indices: Vec<u8> = indices.collect::<Result<_, _>>().unwrap();
        let mantissa = oracle.value(&indices).to_f64();
        assert!(is_near(mantissa, &rounded), "{name}: an index has moved");
        let number = compiled.loaded.parse_number(&text);
        let number = number.unwrap_or_else(|error| panic!("{name}: {text}: {error}"));
        assert!(
            has_value(oracle, &number, exponent.parse().unwrap(), &indices),
            "{name}: {text} is read as {number}"
        );
    }
}

#[test]
fn typed_text_keeps_its_value() {
    for [name, text, value] in records("typed_text.txt", 52) {
        let files = ["catalogue", "families", "conversion"].into_iter();
        let mut found = files.filter_map(|file| SYSTEMS.get(&format!("{file}/{name}")));
        let stream = found.next().unwrap().compiled.loaded.parse_stream(&text);
        let read = stream.and_then(|stream| stream.to_decimal(6));
        assert_eq!(read, Ok(value), "{name}: {text}");
    }
}

/// `alphabet` is what the record's list of digits deserialises to.
fn hold_serde<S: System + Default>(name: &str, record: &Value, alphabet: Vec<S::Digit>) {
    let oracle = numsys_oracle::catalogue(name);
    let indices = alphabet.into_iter().map(|digit| usize::from(digit.raw()));
    assert!(indices.eq(0..oracle.digit_count()), "{name}");
    for entry in record["numbers"].as_array().unwrap() {
        let number: Number<S> = serde_json::from_str(&entry["stored"].to_string()).unwrap();
        let indices: Vec<u8> = serde_json::from_value(entry["indices"].clone()).unwrap();
        let exponent = entry["exponent"].as_i64().unwrap();
        assert!(has_value(&oracle, &number, exponent, &indices), "{entry}");
    }
}

#[test]
fn the_serde_form_keeps_its_value() {
    for [line] in records("serde.jsonl", 9) {
        let record: Value = serde_json::from_str(&line).unwrap();
        let alphabet = record["alphabet"].to_string();
        macro_rules! by_name {
            ($($system:ident)*) => {
                match record["system"].as_str().unwrap() {
                    $(name @ stringify!($system) => {
                        let alphabet = serde_json::from_str(&alphabet).unwrap();
                        hold_serde::<numsys_systems::$system::System>(name, &record, alphabet)
                    })*
                    other => panic!("{other} is not in the catalogue"),
                }
            };
        }
        by_name!(binary radix4 ternary decimal golden golden_square knuth eisenstein penney);
    }
}
