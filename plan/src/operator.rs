//! The one description of an operator: its names, its operands, and the equation that it solves.
//!
//! The reader, the compiler, the engines, the emitters and the front ends all read this. None of
//! them has a list of operators of its own: what differs between two operators follows from their
//! [`Equation`]s.

use alloc::borrow::Cow;
use core::ops::Index;

use crate::{Equation, List, Polynomial, Text};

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
    /// Why the system has it.
    pub role: Role,
}

/// Why a system has an operator.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// Every system is asked for it.
    BuiltIn,
    /// The spec declares it.
    Declared,
    /// It is a stage in the [`Graph`](crate::Graph) of this declared operator. Users cannot name it.
    StageOf(OperatorId),
}

/// The place of an operand among those of its operator.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct OperandId(pub usize);

/// The place of an operator among those of its system. The [`BUILT_IN`] ones come first, then the
/// declared ones in the order written, and then their stages.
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
    /// √X.
    pub const SQUARE_ROOT: OperatorId = OperatorId(4);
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
            role: Role::BuiltIn,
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
            role: Role::BuiltIn,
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
            role: Role::BuiltIn,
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
            role: Role::BuiltIn,
        },
        Operator {
            keyword: Cow::Borrowed("sqrt"),
            abbreviation: Cow::Borrowed("sqrt"),
            noun: Cow::Borrowed("square root"),
            type_name: Cow::Borrowed("SquareRoot"),
            trait_name: Cow::Borrowed("TakesRoots"),
            operands: Cow::Borrowed(&[Cow::Borrowed("x")]),
            result: Cow::Borrowed("r"),
            equation: Equation::Root,
            role: Role::BuiltIn,
        },
    ]),
};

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
    /// The operators that users can name: all but the stages of graphs.
    pub fn visible(&self) -> impl DoubleEndedIterator<Item = (OperatorId, &Operator)> {
        self.iter()
            .filter(|(_, operator)| !matches!(operator.role, Role::StageOf(_)))
    }

    /// The operator with this keyword or abbreviation, in either letter case.
    pub fn named(&self, name: &str) -> Option<OperatorId> {
        let (id, _) = self.visible().find(|(_, operator)| {
            let names = [&operator.keyword, &operator.abbreviation];
            names.iter().any(|own| own.eq_ignore_ascii_case(name))
        })?;
        Some(id)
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
        let places =
            ["Multiply", "div", "ADD", "sub", "sqrt", "pow"].map(|name| BUILT_IN.named(name));
        let expected = [
            Some(OperatorId::MULTIPLY),
            Some(OperatorId::DIVIDE),
            Some(OperatorId::ADD),
            Some(OperatorId::SUBTRACT),
            Some(OperatorId::SQUARE_ROOT),
            None,
        ];
        assert_eq!(places, expected);
    }
}
