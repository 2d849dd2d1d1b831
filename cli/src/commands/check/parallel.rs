//! `numsys check --parallel`: the carry-free adder, and the trade-off between δ and L.

use numsys_compiler::parallel::{Adder, Engine, Operation, Pair};
use numsys_plan::Text;
use numsys_plan::parallel::{Head, Role, Select};
use serde_json::{Value, json};

use crate::failure::{Failure, Outcome};
use crate::spec::Compiled;
use crate::text::{columns, counted, short};

/// What the compiler found for a system's parallel engine.
pub struct Findings {
    engine: Engine,
    window: usize,
    /// Of × and ÷. That of a missing operation is empty.
    fronts: [Vec<Pair>; 2],
}

const KEYWORDS: [&str; 2] = ["multiply", "divide"];

impl Findings {
    /// Fails as `numsys!(…, parallel)` does.
    pub fn new(compiled: &Compiled) -> Outcome<Findings> {
        let adder = Adder::new(&compiled.system, &compiled.derivation.geometry)
            .map_err(|error| Failure::at(&compiled.source, &error))?;
        let rendered = |errors: Vec<_>| {
            errors
                .iter()
                .map(|error| numsys_spec::Diagnostic::render(error, &compiled.source))
                .collect()
        };
        Ok(Findings {
            engine: adder
                .engine()
                .map_err(|errors| Failure::Input(rendered(errors)))?,
            window: adder.window(),
            fronts: [Operation::Multiply, Operation::Divide]
                .map(|operation| adder.front(operation).unwrap_or_default()),
        })
    }

    /// The delay, head and table in use for × and ÷.
    fn chosen(&self) -> [Result<(usize, &Head, &Select), &Text>; 2] {
        let plan = &self.engine.plan;
        [
            plan.multiply
                .as_ref()
                .map(|found| (found.delay, &found.head, &found.select)),
            plan.divide
                .as_ref()
                .map(|found| (found.delay, &found.head, &found.select)),
        ]
    }

    /// The most carries that a pass of the adder has.
    fn carries(&self) -> usize {
        let cells = self.engine.plan.add.cells.iter();
        cells
            .filter(|cell| cell.role == Role::Carry)
            .map(|cell| cell.symbols)
            .max()
            .unwrap_or(0)
    }

    /// A section of the text report.
    pub fn text(&self) -> String {
        let plan = &self.engine.plan;
        let alphabet = match plan.inner.len() > plan.digits {
            true => format!("wider, {{{}}}", plan.inner.join(", ")),
            false => "the system's own".to_owned(),
        };
        let adder = format!(
            "memory {}, anticipation {}, {} table entries ({} carries, window {})",
            plan.add.memory,
            plan.add.anticipation,
            plan.add.entries(),
            self.carries(),
            self.window
        );
        let mut rows = vec![
            ["parallel adder".to_owned(), adder],
            ["its alphabet".to_owned(), alphabet],
        ];
        for ((keyword, front), chosen) in KEYWORDS.iter().zip(&self.fronts).zip(self.chosen()) {
            let label = format!("parallel {keyword}");
            let (delay, head, select) = match chosen {
                Ok(found) => found,
                Err(reason) => {
                    rows.push([label, reason.to_string()]);
                    continue;
                }
            };
            let pairs: Vec<_> = front
                .iter()
                .map(|pair| format!("({}, {})", pair.delay, pair.precision))
                .collect();
            rows.push([label, format!("(delay, precision): {}", pairs.join(" "))]);
            let bits: u32 = head.bits.iter().sum();
            let cells = counted(select.cells.len(), "cell");
            rows.push([
                String::new(),
                format!(
                    "in use: ({delay}, {}), with a head of {bits} bits and {cells}",
                    head.precision
                ),
            ]);
        }
        if let (Ok(divide), Some(d_min)) = (&plan.divide, self.engine.d_min) {
            let states = counted(divide.preprocessing.states, "state");
            rows.push([
                String::new(),
                format!(
                    "preprocessing: window {}, {states}, D_min {}",
                    divide.preprocessing.window,
                    short(d_min)
                ),
            ]);
        }
        let table = columns(&rows.into_iter().map(Vec::from).collect::<Vec<_>>());
        table
            .lines()
            .fold("\n".to_owned(), |text, line| format!("{text}  {line}\n"))
    }

    /// The field `parallel` of the JSON report.
    pub fn json(&self) -> Value {
        let plan = &self.engine.plan;
        let digits = plan.inner.iter().zip(plan.inner_values.iter());
        let digits = digits.map(|(text, (re, im))| json!({ "text": text, "re": re, "im": im }));
        let mut object = json!({
            "adder": {
                "memory": plan.add.memory,
                "anticipation": plan.add.anticipation,
                "size": plan.add.entries(),
                "carries": self.carries(),
                "window": self.window,
                "alphabet": digits.collect::<Value>(),
            },
        });
        for (keyword, front) in KEYWORDS.iter().zip(&self.fronts) {
            let pairs = front
                .iter()
                .map(|pair| json!({ "delay": pair.delay, "precision": pair.precision }));
            object[keyword] = pairs.collect();
        }
        for (keyword, chosen) in KEYWORDS.iter().zip(self.chosen()) {
            object["chosen"][keyword] = json!(chosen.ok().map(|(delay, head, select)| json!({
                "delay": delay,
                "precision": head.precision,
                "head_bits": &head.bits[..],
                "cells": select.cells.len(),
            })));
            object["missing"][keyword] = json!(chosen.err());
        }
        object
    }
}
