//! The reader, through its public interface.

mod alphabets;
mod catalogue;
mod errors;
mod expressions;
mod files;
mod limits;
mod manual;
mod mutations;
mod operators;
mod programs;
mod rules;
mod spellings;
mod syntax_errors;
mod transcendental;

use numsys_spec::{Diagnostic, Source, Spec, System, read};

fn read_text(text: &str) -> (Source, Spec) {
    let source = Source::new("test.nsys", text);
    let spec = read(&source);
    (source, spec)
}

fn rendered(source: &Source, diagnostics: &[Diagnostic]) -> String {
    let all: Vec<_> = diagnostics.iter().map(|d| d.render(source)).collect();
    all.join("\n\n")
}

/// The systems of a source that has no error.
#[track_caller]
fn sound(source: &Source) -> Vec<System> {
    let spec = read(source);
    let messages = rendered(source, &spec.diagnostics);
    assert!(!spec.has_errors(), "{messages}");
    spec.systems
}

/// The system with these statements.
#[track_caller]
fn system(body: &str) -> System {
    sound(&Source::new("test.nsys", wrapped(body))).remove(0)
}

fn wrapped(body: &str) -> String {
    format!("system S {{ {body} }}")
}

fn texts(system: &System) -> Vec<&str> {
    system.digits.iter().map(|d| d.text.as_str()).collect()
}

/// Asserts that `text` has one error, at `place`, whose message and help hold each of `phrases`.
#[track_caller]
fn refuses_file(text: &str, place: &str, phrases: &[&str]) {
    let (source, spec) = read_text(text);
    let all = rendered(&source, &spec.diagnostics);
    let errors: Vec<_> = spec.diagnostics.iter().filter(|d| d.is_error()).collect();
    let [error] = errors[..] else {
        panic!("{} errors in {text:.200}\n{all}", errors.len());
    };
    assert_eq!(source.slice(error.span.unwrap_or_default()), place, "{all}");
    let said = format!("{}\n{}", error.message, error.help.join("\n"));
    for phrase in phrases {
        assert!(said.contains(phrase), "no {phrase:?} in\n{all}");
    }
}

/// [`refuses_file`], for the statements of one system.
#[track_caller]
fn refuses(body: &str, place: &str, phrases: &[&str]) {
    refuses_file(&wrapped(body), place, phrases);
    assert!(read_text(&wrapped(body)).1.systems.is_empty());
}

#[track_caller]
fn assert_near(actual: (f64, f64), expected: (f64, f64), what: &str) {
    let distance = (actual.0 - expected.0).hypot(actual.1 - expected.1);
    assert!(distance < 1e-9, "{what}: {actual:?} is not {expected:?}");
}

/// All that a system means, without the places and spellings.
fn meaning(system: &System) -> String {
    let rounded = |element| {
        let (re, im) = system.field.approximate(element);
        ((re * 1e9).round() as i64, (im * 1e9).round() as i64)
    };
    let digits: Vec<_> = system.digits.iter().map(|d| rounded(&d.value)).collect();
    let pins =
        system.settings.values.iter().map(|block| {
            [block.delay, block.precision, block.cells].map(|pin| pin.map(|p| p.value))
        });
    let pins: Vec<_> = pins.collect();
    let rules = system.rules.as_ref().map(|rules| &rules.value);
    let base = rounded(system.algebraic_base().unwrap());
    format!(
        "{} {base:?} {digits:?} {rules:?} {pins:?}",
        system.snake_name
    )
}
