//! The parallel engine's part of a report: the carry-free adder, and the trade-off between δ and L.

use numsys_compiler::parallel::{DelayPrecision, ParallelDerivation};
use numsys_plan::parallel::Selection;
use numsys_plan::{Operator, OperatorId};
use serde_json::{Value, json};

use crate::text::{columns, counted, short};
use crate::{Error, System};

/// What the compiler found for a system's parallel engine.
#[derive(Clone, Debug)]
pub struct ParallelReport {
    derivation: ParallelDerivation,
    fronts: Vec<Front>,
}

/// The pairs of delay and precision that no other pair beats, for an operator that selects digits.
#[derive(Clone, Debug)]
struct Front {
    operator: Operator,
    /// Empty if the operation is missing.
    pairs: Vec<DelayPrecision>,
}

impl ParallelReport {
    /// Fails as `numsys!(…, parallel)` does.
    pub fn new(system: &System) -> Result<ParallelReport, Error> {
        let compiler = system.parallel()?;
        let derivation = compiler
            .all_operations()
            .map_err(|errors| system.unavailable(errors))?;
        let operators = system.checked().operators.iter();
        let selecting =
            operators.filter(|(id, _)| [OperatorId::MULTIPLY, OperatorId::DIVIDE].contains(id));
        let fronts = selecting.map(|(id, operator)| Front {
            operator: operator.clone(),
            pairs: compiler.front(id).unwrap_or_default(),
        });
        Ok(ParallelReport {
            derivation,
            fronts: fronts.collect(),
        })
    }

    /// The delay, head and table in use, or why the operation is missing.
    fn in_use(&self, front: &Front) -> Result<Selection<'_>, &str> {
        let operation = self.derivation.plan.operation(&front.operator.equation)?;
        Ok(operation.selection().expect("only a sum selects no digits"))
    }

    /// A section of the text report.
    pub fn text(&self) -> String {
        let plan = &self.derivation.plan;
        let alphabet = match plan.inner.len() > plan.digits {
            true => format!("wider, {{{}}}", plan.inner.join(", ")),
            false => "the system's own".to_owned(),
        };
        let adder = format!(
            "memory {}, anticipation {}, {} table entries ({} carries, window {})",
            plan.add.memory,
            plan.add.anticipation,
            plan.add.entries(),
            plan.add.most_carries(),
            self.derivation.carry_window
        );
        let mut rows = vec![
            vec!["parallel adder".to_owned(), adder],
            vec!["its alphabet".to_owned(), alphabet],
        ];
        for front in &self.fronts {
            let mut label = format!("parallel {}", front.operator.keyword);
            for line in self.lines(front) {
                rows.push(vec![std::mem::take(&mut label), line]);
            }
        }
        if let (Ok(divide), Some(d_min)) = (&plan.divide, self.derivation.d_min) {
            let (window, states) = (divide.preprocessing.window, divide.preprocessing.states);
            let (states, d_min) = (counted(states, "state"), short(d_min));
            let line = format!("preprocessing: window {window}, {states}, D_min {d_min}");
            rows.push(vec![String::new(), line]);
        }
        columns(&rows)
    }

    fn lines(&self, front: &Front) -> Vec<String> {
        let Selection { delay, head, table } = match self.in_use(front) {
            Ok(selection) => selection,
            Err(reason) => return vec![reason.to_owned()],
        };
        let pair = |pair: &DelayPrecision| format!("({}, {})", pair.delay, pair.precision);
        let pairs: Vec<String> = front.pairs.iter().map(pair).collect();
        let (precision, bits) = (head.precision, head.bits.iter().sum::<u32>());
        let cells = counted(table.cells.len(), "cell");
        vec![
            format!("(delay, precision): {}", pairs.join(" ")),
            format!("in use: ({delay}, {precision}), with a head of {bits} bits and {cells}"),
        ]
    }

    /// The field `parallel` of the JSON report.
    pub fn json(&self) -> Value {
        let plan = &self.derivation.plan;
        let digits = plan.inner.iter().zip(plan.inner_values.iter());
        let digits = digits.map(|(text, (re, im))| json!({ "text": text, "re": re, "im": im }));
        let mut object = json!({
            "adder": {
                "memory": plan.add.memory,
                "anticipation": plan.add.anticipation,
                "size": plan.add.entries(),
                "carries": plan.add.most_carries(),
                "window": self.derivation.carry_window,
                "alphabet": digits.collect::<Value>(),
            },
        });
        let pair =
            |pair: &DelayPrecision| json!({ "delay": pair.delay, "precision": pair.precision });
        for front in &self.fronts {
            object[&*front.operator.keyword] = front.pairs.iter().map(pair).collect();
        }
        let chosen = |Selection { delay, head, table }| {
            json!({
                "delay": delay,
                "precision": head.precision,
                "head_bits": &head.bits[..],
                "cells": table.cells.len(),
            })
        };
        for front in &self.fronts {
            let (keyword, in_use) = (&*front.operator.keyword, self.in_use(front));
            object["chosen"][keyword] = json!(in_use.ok().map(chosen));
            object["missing"][keyword] = json!(in_use.err());
        }
        object
    }
}
