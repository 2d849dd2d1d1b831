//! The first release's command lines and JSON fields. `testing/compatibility` has the records.

use std::collections::BTreeSet;
use std::fs;

use num_complex::Complex64;
use serde_json::Value;

use crate::files::Folder;
use crate::manual::run_line;
use crate::workspace;

fn records(file: &str) -> String {
    fs::read_to_string(workspace().join("testing/compatibility").join(file)).unwrap()
}

/// A folder with a copy of each recorded spec.
fn with_specs() -> Folder {
    let folder = Folder::new();
    for entry in fs::read_dir(workspace().join("testing/compatibility/specs")).unwrap() {
        let entry = entry.unwrap();
        let name = entry.file_name();
        folder.file(name.to_str().unwrap(), fs::read(entry.path()).unwrap());
    }
    folder
}

fn number(text: &str) -> f64 {
    text.parse().unwrap()
}

/// Another exponent may make the error bound of the same number of digits this much wider.
const ERROR_GROWTH: f64 = 100.0;

fn has_value(result: &Value, recorded: Complex64, recorded_error: f64) -> bool {
    let field = |name: &str| number(result[name].as_str().unwrap());
    let distance = (Complex64::new(field("re"), field("im")) - recorded).norm();
    let error = field("error_bound");
    distance <= error + recorded_error && error <= ERROR_GROWTH * recorded_error
}

/// `printed` is an exponent and then integer digits, a line each.
fn streams_value(printed: &str, base: f64, recorded: f64) -> bool {
    let mut lines = printed.lines();
    let exponent = lines.next().unwrap().strip_prefix("# exponent ").unwrap();
    let (mut value, mut unit) = (0.0, base.powf(number(exponent)));
    for digit in lines {
        unit /= base;
        value += number(digit) * unit;
    }
    unit < recorded.abs() && (value - recorded).abs() <= unit
}

fn ports<'a>(verilog: &'a str, module: &str) -> Vec<&'a str> {
    let (_, rest) = verilog.split_once(&format!("module {module} (")).unwrap();
    let declarations = rest.split_once(");").unwrap().0.split(',');
    declarations
        .filter_map(|port| port.split_whitespace().last())
        .collect()
}

#[test]
fn command_lines_keep_working() {
    let (folder, records) = (with_specs(), records("commands.txt"));
    let written = |file: &str| fs::read_to_string(folder.path(file)).unwrap();
    let entries: Vec<_> = records.split("\n$ ").skip(1).collect();
    assert!(entries.len() >= 40);
    for entry in entries {
        let (line, promises) = entry.split_once('\n').unwrap();
        let run = run_line(line, &folder);
        for promise in promises.lines().filter(|promise| !promise.is_empty()) {
            let is_kept = match promise.split(' ').collect::<Vec<_>>()[..] {
                ["status", status] => run.status.to_string() == status,
                ["value", re, im, error] => {
                    let json = run_line(&(line.replace("--compact", "") + " --json"), &folder);
                    let recorded = Complex64::new(number(re), number(im));
                    has_value(&json.out.parse().unwrap(), recorded, number(error))
                }
                ["stream", base, value] => streams_value(&run.out, number(base), number(value)),
                ["writes", file, text] => written(file).contains(text),
                ["ports", file, top, ref names @ ..] => {
                    ports(&written(file), top).starts_with(names)
                }
                ["options", ref options @ ..] => {
                    let listed: Vec<_> = run.out.split_whitespace().collect();
                    options.iter().all(|option| listed.contains(option))
                }
                _ => panic!("cannot check `{promise}`"),
            };
            assert!(is_kept, "`{line}` breaks `{promise}`: {run:?}");
        }
    }
}

/// Adds the path and the type of `value`, and of all that it holds.
fn collect_fields(path: &str, value: &Value, fields: &mut BTreeSet<String>) {
    let kind = match value {
        Value::Null => return,
        Value::Bool(_) => "boolean",
        Value::Number(_) => "number",
        Value::String(_) => "string",
        Value::Array(items) => {
            let path = format!("{path}[]");
            for item in items {
                collect_fields(&path, item, fields);
            }
            "array"
        }
        Value::Object(members) => {
            for (name, member) in members {
                collect_fields(&format!("{path}.{name}"), member, fields);
            }
            "object"
        }
    };
    fields.insert(format!("{path} {kind}"));
}

#[test]
fn json_fields_keep_their_names_and_types() {
    let (folder, records) = (with_specs(), records("json_fields.txt"));
    let (mut recorded, mut found) = (Vec::new(), BTreeSet::new());
    for line in records.lines() {
        if let Some(line) = line.strip_prefix("$ ") {
            let subcommand = line.split(' ').nth(1).unwrap();
            for object in run_line(line, &folder).out.lines() {
                collect_fields(subcommand, &object.parse().unwrap(), &mut found);
            }
        } else if !line.is_empty() && !line.starts_with('#') {
            recorded.push(line);
        }
    }
    assert!(recorded.len() >= 224);
    recorded.retain(|&field| !found.contains(field));
    assert!(recorded.is_empty(), "these are gone: {recorded:#?}");
}
