//! A whole file: the header, the unit's modules, and perhaps a bench. It depends on no other file.

use numsys_plan::parallel::ParallelOperation::{Product, Quotient, Sum};

use crate::length::Length;
use crate::unit::Unit;
use crate::{adder, bench, divider, header, multiplier};

impl Unit {
    /// A self-contained file with the unit for `digits` digits.
    pub fn design(&self, digits: Length) -> String {
        self.file(digits, None)
    }

    /// The same with a self-checking bench, which synthesis skips.
    pub fn design_with_bench(&self, digits: Length) -> String {
        self.file(digits, Some(bench::module(self, digits.get())))
    }

    fn file(&self, digits: Length, bench: Option<String>) -> String {
        let (top, plan, alphabets, steps) = (self.top(), &self.plan, &self.alphabets, digits.get());
        let mut parts = vec![
            header::comment(self, steps),
            "`default_nettype none\n".to_owned(),
        ];
        parts.extend(match self.operation() {
            Product(multiply) => multiplier::modules(top, plan, multiply, alphabets, steps),
            Quotient(divide) => divider::modules(top, plan, divide, alphabets, steps),
            Sum(circuit) => vec![adder::module(top, circuit, plan.zero, alphabets)],
        });
        parts.extend(bench.map(|bench| format!("`ifndef SYNTHESIS\n{bench}`endif\n")));
        parts.push("`default_nettype wire\n".to_owned());
        parts.join("\n")
    }
}
