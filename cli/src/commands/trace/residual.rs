//! The residual of Trivedi and Ercegovac, from its definition and in exact arithmetic.
//!
//! With X_k and Y_k the operands' first k digits and P_k the result's, the residual of X ∘ Y is
//! W_k = β^k·(β^−δ·(X_k ∘ Y_k) − P_{k−1}). A quotient's digit j comes at push e + j, from
//! W = β^j·(β^−δ·X_j − P_{j−1}·D), where D = β^(e−δ)·Y_{e+j} is the normalised divisor.

use numsys_algebra::Element;
use numsys_spec::System;

use crate::operator::Operator;

/// Prefixes are held as integers in base β, so that a step is one product and one sum.
pub struct Residual<'a> {
    system: &'a System,
    operator: Operator,
    inverse: Element,
    /// β^−δ.
    scale: Element,
    /// β^−j, after j digits of the result.
    weight: Element,
    /// The first operand's digits, and how many pushes they wait.
    waiting: (Vec<u8>, usize),
    operands: [Element; 2],
    result: Element,
}

impl<'a> Residual<'a> {
    pub fn new(system: &'a System, operator: Operator, delay: usize, exponent: i64) -> Self {
        let field = &system.field;
        let inverse = field.inv(&system.base.value).expect("a base is not 0");
        let wait = if operator == Operator::Div {
            exponent as usize
        } else {
            0
        };
        Residual {
            system,
            operator,
            scale: field.pow(&inverse, delay as u32),
            inverse,
            weight: field.one(),
            waiting: (Vec::new(), wait),
            operands: [field.zero(), field.zero()],
            result: field.zero(),
        }
    }

    fn appended(&self, prefix: &Element, digit: u8) -> Element {
        let system = self.system;
        &system.field.mul(prefix, &system.base.value) + &system.digits[usize::from(digit)].value
    }

    /// The W from which `digit` was selected, and D if this is a quotient.
    pub fn push(&mut self, pair: [u8; 2], digit: Option<u8>) -> Option<(Element, Option<Element>)> {
        let field = &self.system.field;
        self.waiting.0.push(pair[0]);
        self.operands[1] = self.appended(&self.operands[1], pair[1]);
        let digit = digit?;
        let due = self.waiting.0[self.waiting.0.len() - 1 - self.waiting.1];
        self.operands[0] = self.appended(&self.operands[0], due);
        self.weight = field.mul(&self.weight, &self.inverse);

        let given = self.appended(&self.result, self.system.zero);
        self.result = self.appended(&self.result, digit);
        let ([x, y], scaled) = (&self.operands, |value: &Element| {
            field.mul(value, &self.scale)
        });
        let second = scaled(&field.mul(y, &self.weight));
        Some(match self.operator {
            Operator::Mul => (&field.mul(x, &second) - &given, None),
            Operator::Div => (&scaled(x) - &field.mul(&given, &second), Some(second)),
            Operator::Add => (&scaled(&(x + y)) - &given, None),
            Operator::Sub => (&scaled(&(x - y)) - &given, None),
        })
    }
}
