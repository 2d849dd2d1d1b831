//! The interpreter, as the playground's worker calls it. Answers and errors are JSON text, in the
//! shapes of `page/protocol.ts`.

mod failure;
mod steps;

use numsys_interpreter::{
    PlotOptions, ReportOptions, RustOptions, Source, Spec, System, VerilogOptions,
};
use serde_json::{Value, json};
use wasm_bindgen::prelude::wasm_bindgen;

use failure::{Answer, diagnostic};

/// The name and the spec of each catalogue system.
#[wasm_bindgen]
#[must_use]
pub fn catalogue() -> String {
    let entry = |(name, spec): &(&str, &str)| json!({ "name": name, "spec": spec });
    Value::from_iter(numsys_systems::SPECS.iter().map(entry)).to_string()
}

/// A compiled system.
#[wasm_bindgen]
pub struct Loaded {
    /// The names of all systems of the spec.
    names: Vec<String>,
    spec: Spec,
    system: System,
}

#[wasm_bindgen]
impl Loaded {
    /// The system of this name, or if the spec has none such, its first.
    #[wasm_bindgen(constructor)]
    pub fn new(text: &str, name: &str) -> Answer<Loaded> {
        let spec = Spec::read(Source::new("spec", text))?;
        let names: Vec<String> = spec
            .declarations()
            .into_iter()
            .map(|one| one.name)
            .collect();
        let spec = spec.select(names.iter().find(|own| *own == name).unwrap_or(&names[0]))?;
        let system = spec.compile()?;
        Ok(Loaded {
            names,
            spec,
            system,
        })
    }

    /// All that takes no further search.
    #[must_use]
    pub fn summary(&self) -> String {
        let operators = self.system.signatures().into_iter().map(|signature| {
            let operator = self.system.operator(signature.name());
            json!({
                "name": signature.short_name(),
                "formula": signature.formula(),
                "operands": signature.operands(),
                "delay": operator.as_ref().ok().map(|operator| operator.delay()),
                "refusal": operator.as_ref().err().map(|error| error.diagnostics()[0].message()),
            })
        });
        let summary = json!({
            "name": self.system.name(),
            "systems": self.names,
            "isReal": self.system.is_real(),
            "notes": Value::from_iter(self.spec.notes().iter().map(diagnostic)),
            "operators": Value::from_iter(operators),
        });
        summary.to_string()
    }

    /// The lower bound on an operator's delay, if it can have one.
    pub fn bound(&self, operator: &str) -> Answer<String> {
        let bound = self.system.operator(operator)?.lower_bound();
        Ok(json!(
            bound.map(|bound| json!({ "delay": bound.delay(), "isOptimal": bound.is_optimal() }))
        )
        .to_string())
    }

    /// The text of `numsys check`.
    pub fn report(&self, all_rules: bool) -> Answer<String> {
        let mut options = ReportOptions::default();
        options.all_rules = all_rules;
        options.all_rules_name = Some("List every rule".into());
        Ok(json!(self.system.report(&options)?.text()).to_string())
    }

    /// A figure of `numsys plot`, as SVG.
    pub fn figure(&self, figure: &str, operator: &str, has_title: bool) -> Answer<String> {
        let (system, mut options) = (&self.system, PlotOptions::default());
        (options.untitled, options.reduced) = (!has_title, true);
        let svg = match figure {
            "covering" => Some(system.plot_covering(&options)?),
            "fractions" => Some(system.plot_fractions(&options)),
            "automaton" => system.plot_automaton(&options)?.svg,
            _ => Some(system.operator(operator)?.plot_select(&options)),
        };
        Ok(json!(svg).to_string())
    }

    /// The steps of an operator, and their places on the figure of Select.
    pub fn steps(&self, operator: &str, operands: Vec<String>, digits: usize) -> Answer<String> {
        Ok(steps::steps(&self.system.operator(operator)?, &operands, digits)?.to_string())
    }

    /// What `numsys eval` prints.
    pub fn evaluate(&self, expression: &str, digits: usize) -> Answer<String> {
        let stream = self
            .system
            .evaluate(Source::new("expression", expression))?;
        let result = stream.approximate(digits)?;
        let answer = json!({
            "digits": result.number().to_string(),
            "value": result.value(),
            "errorBound": result.error_bound(),
            "hasReachedZeroLimit": result.has_reached_zero_limit(),
        });
        Ok(answer.to_string())
    }

    /// What `numsys expand` prints.
    pub fn rust(&self) -> Answer<String> {
        Ok(json!(self.spec.rust(&RustOptions::default())?).to_string())
    }

    /// What `numsys verilog` prints.
    pub fn verilog(&self, operator: &str, digits: usize) -> Answer<String> {
        Ok(json!(
            self.system
                .verilog(operator, &VerilogOptions::new(digits))?
        )
        .to_string())
    }
}
