//! The report as JSON. `docs/cli.md` documents each field, and none is ever renamed.

use numsys_compiler::Kind;
use serde_json::{Value, json};

use crate::spec::Compiled;

pub fn object(compiled: &Compiled) -> Value {
    let mut object = json!({ "name": compiled.system.name.value });
    for kind in Kind::ALL {
        let delay = compiled
            .derivation
            .operation(kind)
            .ok()
            .map(|proof| proof.delay);
        object[kind.keyword()] = json!({ "delay": delay });
    }
    object["divide"]["d_min"] = json!(
        compiled
            .derivation
            .normalisation
            .as_ref()
            .map(|n| n.d_min())
    );
    object
}
