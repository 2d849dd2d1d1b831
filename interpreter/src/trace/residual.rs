//! The residual of Trivedi and Ercegovac, from the operator's equation and in exact arithmetic.
//!
//! Let R = P(X, Y, …) be the equation, and write X_j for the value of X's first j digits. Digit j
//! of the result is selected from W = β^j·(β^−δ·P(X_j, Y_j, …) − R_{j−1}).
//!
//! For R·Y = P(X, …), digit j comes at push e + j, where e is the quotient's exponent. Then
//! W = β^j·(β^−δ·P(X_j, …) − R_{j−1}·D), for the normalised divisor D = β^(e−δ)·Y_{e+j}.

use numsys_algebra::Element;
use numsys_plan::{Equation, OperandId, Sign, Term};
use numsys_spec::System;

use crate::{Digit, Operator};

/// Prefixes are held as integers in base β, so that a digit extends one by a product and a sum.
pub struct ExactResidual<'a> {
    system: &'a System,
    equation: &'a Equation,
    base: &'a Element,
    inverse_base: Element,
    /// β^−δ.
    scale: Element,
    /// β^−j.
    weight: Element,
    operands: Vec<Element>,
    result: Element,
    /// The rows read so far. Any operand but a divisor enters them only as digits are given.
    rows: Vec<Vec<Digit>>,
    given: usize,
}

/// The exact values of one step.
pub struct Values {
    pub residual: Element,
    /// D, in a quotient.
    pub divisor: Option<Element>,
}

impl<'a> ExactResidual<'a> {
    pub fn new(operator: &'a Operator, base: &'a Element) -> Self {
        let system = operator.system().checked();
        let field = &system.field;
        let inverse_base = field.inv(base).expect("a base is not 0");
        ExactResidual {
            system,
            equation: operator.equation(),
            scale: field.pow(&inverse_base, operator.delay() as u32),
            base,
            inverse_base,
            weight: field.one(),
            operands: vec![field.zero(); operator.signature().arity()],
            result: field.zero(),
            rows: Vec::new(),
            given: 0,
        }
    }

    /// Follows one push. If that gave a `digit`, these are the values that it was selected from.
    pub fn push(&mut self, read: &[Digit], digit: Option<Digit>) -> Option<Values> {
        let (field, divisor) = (&self.system.field, self.equation.divisor());
        self.rows.push(read.to_vec());
        if let Some(OperandId(index)) = divisor {
            self.operands[index] = self.extended(&self.operands[index], read[index]);
        }
        let digit = digit?;
        for index in (0..read.len()).filter(|&index| Some(OperandId(index)) != divisor) {
            self.operands[index] =
                self.extended(&self.operands[index], self.rows[self.given][index]);
        }
        self.given += 1;
        self.weight = field.mul(&self.weight, &self.inverse_base);

        let terms = self.equation.polynomial().terms.iter();
        let polynomial = terms.fold(field.zero(), |sum, term| match term.sign {
            Sign::Plus => &sum + &self.magnified(term),
            Sign::Minus => &sum - &self.magnified(term),
        });
        let divisor = divisor.map(|OperandId(index)| {
            field.mul(&field.mul(&self.operands[index], &self.weight), &self.scale)
        });
        let mut taken = field.mul(&self.result, self.base);
        if let Some(divisor) = &divisor {
            taken = field.mul(&taken, divisor);
        }
        self.result = self.extended(&self.result, digit);
        Some(Values {
            residual: &field.mul(&polynomial, &self.scale) - &taken,
            divisor,
        })
    }

    /// β^j times the product of the prefixes in `term`. Each integer holds one β^j already.
    fn magnified(&self, term: &Term) -> Element {
        let field = &self.system.field;
        let first = self.operands[term.factors[0].0].clone();
        term.factors[1..].iter().fold(first, |product, factor| {
            field.mul(&product, &field.mul(&self.operands[factor.0], &self.weight))
        })
    }

    fn extended(&self, prefix: &Element, digit: Digit) -> Element {
        let system = self.system;
        &system.field.mul(prefix, self.base) + &system.digits[digit.index()].value
    }
}
