//! The interpreter's errors, as the page shows them.

use numsys_interpreter::{Diagnostic, Error};
use serde_json::{Value, json};
use wasm_bindgen::JsValue;

pub type Answer<T> = Result<T, Failure>;

/// It is thrown as the JSON text of its diagnostics.
pub struct Failure(Error);

impl From<Error> for Failure {
    fn from(error: Error) -> Failure {
        Failure(error)
    }
}

impl From<Failure> for JsValue {
    fn from(Failure(error): Failure) -> JsValue {
        let diagnostics = error.diagnostics().iter().map(diagnostic);
        Value::from_iter(diagnostics).to_string().into()
    }
}

/// Its place is counted in UTF-16 units, as JavaScript counts.
pub fn diagnostic(diagnostic: &Diagnostic) -> Value {
    let place = diagnostic
        .source()
        .zip(diagnostic.place())
        .map(|(source, place)| {
            let units = |bytes: usize| {
                let before = &source.text()[..source.text().floor_char_boundary(bytes)];
                before.encode_utf16().count()
            };
            json!({
                "source": source.name(),
                "from": units(place.bytes.start),
                "to": units(place.bytes.end),
                "line": place.line,
                "column": place.column,
            })
        });
    json!({ "message": diagnostic.message(), "help": diagnostic.help(), "place": place })
}
