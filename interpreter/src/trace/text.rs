//! A trace for a terminal: a heading, the table of steps, a legend, and the result.

use std::fmt;

use numsys_plan::Input;

use super::{ParallelLayout, Residual, Step, Trace};
use crate::operator::formula::{Formula, stage_name, wire_names};
use crate::text::{columns, counted, right_columns, short_complex};
use crate::{Complex64, Digit, Number};

impl fmt::Display for Trace {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let sections = [self.heading(), self.table(), self.legend(), self.summary()];
        f.write_str(&sections.join("\n"))
    }
}

impl Trace {
    fn is_quotient(&self) -> bool {
        self.operator.last_equation().divisor().is_some()
    }

    fn heading(&self) -> String {
        let (name, noun) = (
            self.operator.system().name(),
            &self.operator.description().noun,
        );
        let delay = self.run.delay;
        let last_delay = match self.run.parallel {
            Some(_) => delay,
            None => self.wiring.last().operator.delay(),
        };
        let shift = match self.is_quotient() {
            false if self.operator.is_root() => {
                format!(
                    ", and the radicand is shifted by {}",
                    -2 * self.run.exponent
                )
            }
            true => format!(
                ", and the divisor is shifted by {}",
                self.run.exponent - last_delay as i64
            ),
            false => String::new(),
        };
        match self.run.parallel {
            None => format!("{name}: {noun}, δ = {delay}{shift}\n"),
            Some(ParallelLayout { precision, .. }) => format!(
                "{name}: parallel {noun}, δ = {delay}, L = {precision}{shift}\n\
                 W = β^-{precision} × (head + 0.tail)\n"
            ),
        }
    }

    fn table(&self) -> String {
        let digit = self.operator.selected_digit();
        let mut names = vec!["k"];
        names.extend(
            self.operator
                .description()
                .operands
                .iter()
                .map(|name| &**name),
        );
        let stages = Vec::from_iter((0..self.wiring.units.len() - 1).map(stage_name));
        names.extend(stages.iter().map(String::as_str));
        match self.run.parallel {
            Some(_) => names.extend([digit, "head"]),
            None if self.operator.selects_from_ratio() => names.extend(["W", "W/D", digit]),
            None => names.extend(["W", digit]),
        }
        let mut rows = vec![names.into_iter().map(String::from).collect()];
        rows.extend((1..).zip(self.steps()).map(|(k, step)| self.row(k, step)));
        let table = right_columns(&rows);
        match self.run.parallel {
            Some(layout) => self.with_tails(&table, layout.digit_width),
            None => table,
        }
    }

    fn row(&self, k: usize, step: &Step) -> Vec<String> {
        let text = |digit: Digit| self.operator.system().digit_text(digit).to_owned();
        let mut row = vec![k.to_string()];
        row.extend(step.read.iter().chain(&step.stages).copied().map(text));
        match (&step.residual, step.digit.map(text)) {
            (
                Some(Residual::Sequential {
                    value,
                    point,
                    exact,
                }),
                Some(digit),
            ) => {
                row.push(exact.clone().unwrap_or_else(|| self.fixed(*value)));
                row.extend(
                    self.operator
                        .selects_from_ratio()
                        .then(|| self.fixed(*point)),
                );
                row.push(digit);
            }
            (Some(Residual::Parallel { head, .. }), Some(digit)) => {
                row.extend([digit, head.clone()])
            }
            _ => {}
        }
        row
    }

    /// To six places, so that a column lines up.
    fn fixed(&self, value: Complex64) -> String {
        let part = |part: f64| format!("{part:.6}").replace("-0.000000", "0.000000");
        let (re, im) = (part(value.re), part(value.im));
        match im.strip_prefix('-') {
            _ if self.operator.system().is_real() => re,
            Some(im) => format!("{re} - {im}i"),
            None => format!("{re} + {im}i"),
        }
    }

    /// Each line of `table` with its tail, whose digits all have one width.
    fn with_tails(&self, table: &str, width: usize) -> String {
        let tail = |step: &Step| match &step.residual {
            Some(Residual::Parallel { tail, .. }) => {
                let digits: Vec<_> = tail
                    .iter()
                    .map(|digit| format!("{digit:>width$}"))
                    .collect();
                format!(" | {}", digits.join(" "))
            }
            _ => String::new(),
        };
        let tails = [" | tail".to_owned()]
            .into_iter()
            .chain(self.steps().iter().map(tail));
        let lines = table.lines().zip(tails);
        lines
            .map(|(line, tail)| format!("{line}{tail}\n"))
            .collect()
    }

    fn legend(&self) -> String {
        let (operator, digit) = (&self.operator, self.operator.selected_digit());
        let (digits, operands) = (
            &operator.description().operands,
            operator.signature().operands(),
        );
        let read = match operator.signature().is_declared() {
            true => "the digits of the operands that step k reads".to_owned(),
            false => format!("the digits of {} that step k reads", operands.join(", ")),
        };
        let residual = "the residual: what the earlier digits leave of the result, scaled up";
        let mut rows = vec![[digits.join(", "), read]];
        rows.extend(self.stages());
        rows.push(["W".into(), residual.into()]);
        if self.run.parallel.is_some() {
            let head = "W to L places, which is all that Select reads; the tail is the rest";
            rows.push(["head".into(), head.into()]);
        } else if self.is_quotient() {
            rows.push(["D".into(), "the divisor as read so far, shifted".into()]);
        } else if operator.is_root() {
            let sum = "the root of the radicand as read so far and shifted, plus the result so far";
            rows.push(["D".into(), sum.into()]);
        }
        let point = if operator.selects_from_ratio() {
            "W/D"
        } else {
            "W"
        };
        rows.push([
            digit.into(),
            format!("the next digit of the result, selected to be near {point}"),
        ]);
        columns(&rows.into_iter().map(Vec::from).collect::<Vec<_>>())
    }

    /// The legend's rows for the stages of a graph, and for the terms that lag.
    fn stages(&self) -> Vec<[String; 2]> {
        let (units, mut rows) = (&self.wiring.units, Vec::new());
        for (index, unit) in units.iter().enumerate() {
            let formula = Formula {
                names: &wire_names(self.operator.description(), &unit.stage),
                coefficients: &self.operator.system().checked().coefficients,
            };
            let equation = unit.operator.equation();
            let stage = format!(
                "{}, with δ = {}",
                formula.of(equation),
                unit.operator.delay()
            );
            match units.len() - index {
                1 if index == 0 => {}
                1 => rows.push([String::new(), format!("the last stage computes {stage}")]),
                _ => rows.push([
                    stage_name(index),
                    format!("the digits of a stage that computes {stage}"),
                ]),
            }
            for feed in unit.feeds.iter().filter(|feed| feed.lag > 0) {
                let (Input::Factor { term, .. } | Input::Constant { term }) = feed.input else {
                    continue;
                };
                let term = formula.term(&equation.polynomial().terms[term]);
                let steps = counted(feed.lag.try_into().unwrap_or(usize::MAX), "step");
                rows.push([
                    String::new(),
                    format!("the term {term} lags by {steps}, which lines it up"),
                ]);
            }
        }
        rows
    }

    /// The operands as far as they were read, the result, and its error.
    fn summary(&self) -> String {
        let line = |name: String, number: &Number| {
            let Complex64 { re, im } = number.to_complex();
            vec![name, format!("{number} = {}", short_complex(re, im))]
        };
        let signature = self.operator.signature();
        let operands = signature.operands().into_iter().zip(&self.operands);
        let mut rows: Vec<_> = operands.map(|(name, number)| line(name, number)).collect();
        rows.push(line(signature.formula(), &self.result));
        let error = format!("at most {}, which later digits make up", self.error_bound());
        rows.push(vec!["error".to_owned(), error]);
        columns(&rows)
    }
}
