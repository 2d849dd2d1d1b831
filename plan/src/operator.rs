//! The one description of an operator: its names, its operands, and the equation that it solves.
//!
//! The reader, the compiler, the engines, the emitters and the front ends all read this. None of
//! them has a list of operators of its own: what differs between two operators follows from their
//! [`Equation`]s.

use alloc::borrow::Cow;
use core::ops::{Index, Neg};

use crate::{List, Text};

/// An on-line operator, apart from any numeration system.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Operator {
    /// Its name in a spec and in JSON, such as `multiply`.
    pub keyword: Text,
    /// Its short name on the command line and in Verilog, such as `mul`.
    pub abbreviation: Text,
    /// Its name in a sentence, such as "multiplication".
    pub noun: Text,
    /// The Rust type that runs it, such as `Multiplier`.
    pub type_name: Text,
    /// The Rust trait of the systems that have it, such as `Multiplies`.
    pub trait_name: Text,
    /// The name of a digit of each operand, by [`OperandId`].
    pub operands: List<Text>,
    /// The name of a digit of the result.
    pub result: Text,
    /// What the result is.
    pub equation: Equation,
}

/// The equation that an operator's result R solves.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Equation {
    /// R = P, for a polynomial P in the operands.
    Polynomial(Polynomial),
    /// R·D = P, for an operand D.
    Quotient {
        /// P.
        numerator: Polynomial,
        /// D.
        divisor: OperandId,
    },
}

/// A sum of signed products of operands.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Polynomial {
    /// At least one.
    pub terms: List<Term>,
}

/// A signed product of operands.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Term {
    /// Its coefficient.
    pub sign: Sign,
    /// One operand or two.
    pub factors: List<OperandId>,
}

/// A coefficient of 1 or −1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sign {
    /// 1.
    Plus,
    /// −1.
    Minus,
}

/// The place of an operand among those of its operator.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct OperandId(pub usize);

/// The place of an operator among those of its system. The [`BUILT_IN`] ones come first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct OperatorId(pub usize);

/// A value for each operator of a system.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct PerOperator<T: Clone + 'static> {
    /// By [`OperatorId`].
    pub values: List<T>,
}

impl OperandId {
    /// X, or a quotient's numerator.
    pub const FIRST: OperandId = OperandId(0);
    /// Y, or a quotient's divisor.
    pub const SECOND: OperandId = OperandId(1);
}

impl OperatorId {
    /// X·Y.
    pub const MULTIPLY: OperatorId = OperatorId(0);
    /// N/D.
    pub const DIVIDE: OperatorId = OperatorId(1);
    /// X + Y.
    pub const ADD: OperatorId = OperatorId(2);
    /// X − Y.
    pub const SUBTRACT: OperatorId = OperatorId(3);
}

/// The polynomial with these terms, each a sign and the names of its [`OperandId`]s.
macro_rules! polynomial {
    ($($sign:ident [$($factor:ident),+]),+) => {
        Polynomial {
            terms: Cow::Borrowed(&[$(Term {
                sign: Sign::$sign,
                factors: Cow::Borrowed(&[$(OperandId::$factor),+]),
            }),+]),
        }
    };
}

impl Polynomial {
    /// X·Y.
    pub const PRODUCT: Polynomial = polynomial!(Plus[FIRST, SECOND]);
    /// X + Y.
    pub const SUM: Polynomial = polynomial!(Plus[FIRST], Plus[SECOND]);
    /// X − Y.
    pub const DIFFERENCE: Polynomial = polynomial!(Plus[FIRST], Minus[SECOND]);
}

/// The operators that every system is asked for.
pub const BUILT_IN: PerOperator<Operator> = PerOperator {
    values: Cow::Borrowed(&[
        Operator {
            keyword: Cow::Borrowed("multiply"),
            abbreviation: Cow::Borrowed("mul"),
            noun: Cow::Borrowed("multiplication"),
            type_name: Cow::Borrowed("Multiplier"),
            trait_name: Cow::Borrowed("Multiplies"),
            operands: Cow::Borrowed(&[Cow::Borrowed("x"), Cow::Borrowed("y")]),
            result: Cow::Borrowed("p"),
            equation: Equation::Polynomial(Polynomial::PRODUCT),
        },
        Operator {
            keyword: Cow::Borrowed("divide"),
            abbreviation: Cow::Borrowed("div"),
            noun: Cow::Borrowed("division"),
            type_name: Cow::Borrowed("Divider"),
            trait_name: Cow::Borrowed("Divides"),
            operands: Cow::Borrowed(&[Cow::Borrowed("n"), Cow::Borrowed("d")]),
            result: Cow::Borrowed("q"),
            equation: Equation::QUOTIENT,
        },
        Operator {
            keyword: Cow::Borrowed("add"),
            abbreviation: Cow::Borrowed("add"),
            noun: Cow::Borrowed("addition"),
            type_name: Cow::Borrowed("Adder"),
            trait_name: Cow::Borrowed("Adds"),
            operands: Cow::Borrowed(&[Cow::Borrowed("x"), Cow::Borrowed("y")]),
            result: Cow::Borrowed("s"),
            equation: Equation::Polynomial(Polynomial::SUM),
        },
        Operator {
            keyword: Cow::Borrowed("subtract"),
            abbreviation: Cow::Borrowed("sub"),
            noun: Cow::Borrowed("subtraction"),
            type_name: Cow::Borrowed("Subtractor"),
            trait_name: Cow::Borrowed("Subtracts"),
            operands: Cow::Borrowed(&[Cow::Borrowed("x"), Cow::Borrowed("y")]),
            result: Cow::Borrowed("s"),
            equation: Equation::Polynomial(Polynomial::DIFFERENCE),
        },
    ]),
};

impl Equation {
    /// R·D = N.
    pub const QUOTIENT: Equation = Equation::Quotient {
        numerator: polynomial!(Plus[FIRST]),
        divisor: OperandId::SECOND,
    };

    /// P: the result itself, or a quotient's numerator.
    pub fn polynomial(&self) -> &Polynomial {
        match self {
            Equation::Polynomial(polynomial) => polynomial,
            Equation::Quotient { numerator, .. } => numerator,
        }
    }

    /// D, in a quotient.
    pub fn divisor(&self) -> Option<OperandId> {
        match self {
            Equation::Polynomial(_) => None,
            Equation::Quotient { divisor, .. } => Some(*divisor),
        }
    }

    /// Whether the result is a signed sum of operands.
    pub fn is_linear(&self) -> bool {
        matches!(self, Equation::Polynomial(polynomial) if polynomial.is_linear())
    }
}

impl Polynomial {
    /// Whether no term is a product.
    pub fn is_linear(&self) -> bool {
        self.terms.iter().all(|term| term.factors.len() == 1)
    }

    /// Whether some term is subtracted.
    pub fn has_negative_term(&self) -> bool {
        self.terms.iter().any(|term| term.sign == Sign::Minus)
    }

    /// The sign of the term that is `operand` alone, if there is one.
    pub fn sign_of(&self, operand: OperandId) -> Option<Sign> {
        let term = self.terms.iter().find(|term| *term.factors == [operand]);
        term.map(|term| term.sign)
    }
}

impl Sign {
    /// `value` times this coefficient.
    #[inline(always)]
    pub fn times<T: Neg<Output = T>>(self, value: T) -> T {
        match self {
            Sign::Plus => value,
            Sign::Minus => -value,
        }
    }
}

impl<T: Clone> PerOperator<T> {
    /// Each operator of the system.
    pub fn ids(&self) -> impl DoubleEndedIterator<Item = OperatorId> + use<T> {
        (0..self.values.len()).map(OperatorId)
    }

    /// Each operator, with its value.
    pub fn iter(&self) -> impl DoubleEndedIterator<Item = (OperatorId, &T)> {
        self.ids().map(|id| (id, &self[id]))
    }

    /// The values that `convert` makes of these.
    pub fn map<U: Clone>(&self, mut convert: impl FnMut(OperatorId, &T) -> U) -> PerOperator<U> {
        self.iter().map(|(id, value)| convert(id, value)).collect()
    }
}

impl PerOperator<Operator> {
    /// The operator with this keyword or abbreviation, in either letter case.
    pub fn named(&self, name: &str) -> Option<OperatorId> {
        self.ids().find(|&id| {
            let names = [&self[id].keyword, &self[id].abbreviation];
            names.iter().any(|own| own.eq_ignore_ascii_case(name))
        })
    }
}

impl<T: Clone> Index<OperatorId> for PerOperator<T> {
    type Output = T;

    #[inline(always)]
    fn index(&self, id: OperatorId) -> &T {
        &self.values[id.0]
    }
}

impl<T: Clone> FromIterator<T> for PerOperator<T> {
    fn from_iter<I: IntoIterator<Item = T>>(values: I) -> Self {
        PerOperator {
            values: values.into_iter().collect(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_constant_is_the_place_of_its_operator() {
        let places = ["Multiply", "div", "ADD", "sub", "pow"].map(|name| BUILT_IN.named(name));
        let expected = [
            Some(OperatorId::MULTIPLY),
            Some(OperatorId::DIVIDE),
            Some(OperatorId::ADD),
            Some(OperatorId::SUBTRACT),
            None,
        ];
        assert_eq!(places, expected);
    }
}
