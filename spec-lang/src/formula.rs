//! Fused equations as expressions, for reports, traces and the headers of Verilog.

use numsys_plan::{Equation, OperandId, Sign, Term};

use crate::Coefficient;

/// Writes the fused equations of one system.
pub struct EquationText<'a> {
    /// The name of each operand.
    pub names: &'a [String],
    /// Those of the system.
    pub coefficients: &'a [Coefficient],
}

impl EquationText<'_> {
    /// What a fused `equation` computes, such as `X * Y + Z`.
    pub fn of(&self, equation: &Equation) -> String {
        let terms = &equation.polynomial().terms;
        let mut sum = String::new();
        for term in terms.iter() {
            sum += match (term.sign, sum.is_empty()) {
                (Sign::Plus, true) => "",
                (Sign::Minus, true) => "-",
                (Sign::Plus, false) => " + ",
                (Sign::Minus, false) => " - ",
            };
            sum += &self.term(term);
        }
        match equation.divisor() {
            None if *equation == Equation::Root => format!("sqrt({sum})"),
            None => sum,
            Some(OperandId(divisor)) if terms.len() == 1 => {
                format!("{sum} / {}", self.names[divisor])
            }
            Some(OperandId(divisor)) => format!("({sum}) / {}", self.names[divisor]),
        }
    }

    /// Without its sign.
    pub fn term(&self, term: &Term) -> String {
        let coefficient = term
            .coefficient
            .map(|id| match &self.coefficients[id.0].text {
                text if text.contains(['+', '-']) => format!("({text})"),
                text => text.clone(),
            });
        let factors = term.factors.iter().map(|id| self.names[id.0].clone());
        let parts: Vec<String> = coefficient.into_iter().chain(factors).collect();
        match parts.is_empty() {
            true => "1".to_owned(),
            false => parts.join(" * "),
        }
    }
}
