//! The residual of Trivedi and Ercegovac, from the operator's equation and in exact arithmetic
//! wherever the base is algebraic.
//!
//! Let R = P(X, Y, …) be the equation, and write X_j for the value of X's first j digits. Digit j
//! of the result is selected from W = β^j·(β^−δ·P(X_j, Y_j, …) − R_{j−1}).
//!
//! For R·Y = P(X, …), digit j comes at push e + j, where e is the quotient's exponent. Then
//! W = β^j·(β^−δ·P(X_j, …) − R_{j−1}·D), for the normalised divisor D = β^(e−δ)·Y_{e+j}.
//!
//! For R² = X, digit j comes once δ + j digits of the shifted X are in. Then W = β^j·(X_{δ+j} − R_{j−1}²).

use numsys_algebra::Element;
use numsys_plan::{Equation, Input, Sign};
use numsys_spec::System;

use super::products::Products;
use crate::{Digit, Operator};

/// Prefixes are held as integers in base β, so that a digit extends one by a product and a sum.
/// All values lie in the field of the spec's scope, which holds the coefficients too.
pub struct ExactResidual<'a> {
    system: &'a System,
    equation: &'a Equation,
    products: Products<'a>,
    digits: Vec<Element>,
    /// β^−δ.
    scale: Element,
    /// β^−j.
    weight: Element,
    /// Each input of the equation, with its prefix.
    inputs: Vec<(Input, Element)>,
    result: Element,
    /// The rows read so far. Any input but a divisor or a radicand enters them only as digits are given.
    rows: Vec<Vec<Digit>>,
    given: usize,
}

/// The exact values of one step.
pub struct Values {
    pub residual: Element,
    /// D, in a quotient.
    pub divisor: Option<Element>,
    /// In a root, the shifted radicand and the result so far.
    pub of_root: Option<[Element; 2]>,
}

impl<'a> ExactResidual<'a> {
    /// For a fused operator, which will read so many `rows`.
    pub fn new(operator: &'a Operator, rows: usize) -> Self {
        let (system, equation) = (operator.system().checked(), operator.equation());
        let (field, products) = (system.scope.field(), Products::new(system, rows));
        ExactResidual {
            system,
            equation,
            scale: products.inverse_power(operator.delay()),
            products,
            digits: system.scope.digits(),
            weight: field.one(),
            inputs: equation
                .inputs()
                .map(|input| (input, field.zero()))
                .collect(),
            result: field.zero(),
            rows: Vec::new(),
            given: 0,
        }
    }

    /// Follows one push, which `read` a digit of each input. If that gave a `digit`, these are the
    /// values that it was selected from.
    pub fn push(&mut self, read: Vec<Digit>, digit: Option<Digit>) -> Option<Values> {
        let (field, products) = (self.system.scope.field(), &self.products);
        let is_root = *self.equation == Equation::Root;
        self.rows.push(read);
        for place in 0..self.inputs.len() {
            let (input, prefix) = &self.inputs[place];
            let row = match input {
                Input::Divisor(_) => self.rows.len() - 1,
                _ if is_root => self.rows.len() - 1,
                _ if digit.is_some() => self.given,
                _ => continue,
            };
            let value = &self.digits[self.rows[row][place].index()];
            // The digit that feeds a constant term stands for 0.β, which is 1.
            let is_pulse = input.operand().is_none() && !value.is_zero();
            self.inputs[place].1 =
                self.extended(prefix, if is_pulse { &products.base } else { value });
        }
        let digit = digit?;
        self.given += 1;
        self.weight = products.mul(&self.weight, &products.inverse_base);

        let mut prefixes = self.inputs.iter().map(|(_, prefix)| prefix);
        let mut polynomial = field.zero();
        for term in self.equation.polynomial().terms.iter() {
            // This is β^j times the term, since each integer holds one β^j already.
            let mut value = prefixes.next()?.clone();
            for other in prefixes.by_ref().take(term.factors.len().saturating_sub(1)) {
                value = products.mul(&value, &products.mul(other, &self.weight));
            }
            if let Some(id) = term.coefficient {
                value = products.mul(&value, &self.system.coefficients[id.0].value);
            }
            polynomial = match term.sign {
                Sign::Plus => &polynomial + &value,
                Sign::Minus => &polynomial - &value,
            };
        }
        let divisor = prefixes.next();
        let divisor =
            divisor.map(|prefix| products.mul(&products.mul(prefix, &self.weight), &self.scale));
        let mut taken = products.mul(&self.result, &products.base);
        let polynomial = products.mul(&polynomial, &self.scale);
        let of_root =
            is_root.then(|| [&polynomial, &taken].map(|value| products.mul(value, &self.weight)));
        if let Some(factor) = divisor
            .as_ref()
            .or(of_root.as_ref().map(|[_, result]| result))
        {
            taken = products.mul(&taken, factor);
        }
        self.result = self.extended(&self.result, &self.digits[digit.index()]);
        Some(Values {
            residual: products.shown(&polynomial - &taken),
            divisor,
            of_root,
        })
    }

    fn extended(&self, prefix: &Element, digit: &Element) -> Element {
        &self.products.mul(prefix, &self.products.base) + digit
    }
}
