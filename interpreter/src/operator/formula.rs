//! Equations as expressions, for reports and traces.

use numsys_plan::{Equation, OperandId, Operator, Sign, Stage, Term, Wire};
use numsys_spec::Coefficient;

/// Writes the fused equations of one system.
pub struct Formula<'a> {
    /// The name of each operand.
    pub names: &'a [String],
    pub coefficients: &'a [Coefficient],
}

impl Formula<'_> {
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

/// What the result of the stage with this index is called. No operand can have such a name.
pub fn stage_name(index: usize) -> String {
    format!("#{}", index + 1)
}

/// The names of the operands of a `stage` of `operator`.
pub fn wire_names(operator: &Operator, stage: &Stage) -> Vec<String> {
    let name = |wire: &Wire| match *wire {
        Wire::Operand(OperandId(place)) => operator.operands[place].to_string(),
        Wire::Stage(index) => stage_name(index),
    };
    stage.operands.iter().map(name).collect()
}
