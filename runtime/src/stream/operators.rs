//! `+ - * /` and negation, on streams and numbers, by value and by reference.

use core::iter::{Product, Sum};
use core::ops::{Add, AddAssign, Div, DivAssign, Mul, MulAssign, Neg, Sub, SubAssign};

use numsys_plan::OperatorId;

use super::node::{Application, Source};
use super::view::View;
use crate::{Adds, Divides, Multiplies, Number, Stream, Subtracts, System};

/// What may stand on the right of an operator: a [`Stream`] or a [`Number`], or a reference to one.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is neither a `Stream` nor a `Number`",
    note = "convert it first, with `Stream::try_from(value)?` or `text.parse::<Stream>()?`"
)]
pub trait Operand: Into<Stream<Self::System>> {
    /// Its system.
    type System: System;
}

macro_rules! operands {
    ($($operand:ty),*) => {$(
        impl<S: System> Operand for $operand {
            type System = S;
        }
    )*};
}

operands!(Stream<S>, &Stream<S>, Number<S>, &Number<S>);

impl<S: System> Stream<S> {
    /// The plan must have the operation, and `operands` must be as many as it takes.
    pub(crate) fn of_operation(operator: OperatorId, operands: &[Stream<S>]) -> Self {
        let mut result = operands[0].derived(Source::Waiting(Application {
            operator,
            operands: operands
                .iter()
                .map(|operand| operand.node.clone())
                .collect(),
            is_balanced: false,
        }));
        result.zero_limit = operands
            .iter()
            .filter_map(|operand| operand.zero_limit)
            .max();
        result
    }

    /// The same, for two operands.
    pub(crate) fn combine(self, operator: OperatorId, other: Stream<S>) -> Self {
        Stream::of_operation(operator, &[self, other])
    }

    /// Digit by digit in a symmetric alphabet, and otherwise as 0 − x, if the plan has that.
    pub(crate) fn negated(self) -> Option<Self> {
        if let Some(view) = View::negation(&self.node) {
            return Some(self.derived(Source::View(view)));
        }
        self.system.plan().operation(OperatorId::SUBTRACT).ok()?;
        let zero = Stream::zero(self.system.clone());
        Some(zero.combine(OperatorId::SUBTRACT, self))
    }
}

// The bound is on `R::System`: were it on `S`, rustc would not show why an operation is missing.
macro_rules! operator {
    ($bound:ident, $id:ident, $name:ident::$method:ident, $assign:ident::$assign_method:ident) => {
        operator!(@left $bound, $id, $name::$method, Stream<S>, &Stream<S>, Number<S>, &Number<S>);

        impl<S: System, R: Operand<System = S>> $assign<R> for Stream<S>
        where
            R::System: $bound,
        {
            fn $assign_method(&mut self, other: R) {
                *self = self.clone().combine(OperatorId::$id, other.into());
            }
        }
    };
    (@left $bound:ident, $id:ident, $name:ident::$method:ident, $($left:ty),*) => {$(
        impl<S: System, R: Operand<System = S>> $name<R> for $left
        where
            R::System: $bound,
        {
            type Output = Stream<S>;

            fn $method(self, other: R) -> Stream<S> {
                Stream::from(self).combine(OperatorId::$id, other.into())
            }
        }
    )*};
}

operator!(Adds, ADD, Add::add, AddAssign::add_assign);
operator!(Subtracts, SUBTRACT, Sub::sub, SubAssign::sub_assign);
operator!(Multiplies, MULTIPLY, Mul::mul, MulAssign::mul_assign);
operator!(Divides, DIVIDE, Div::div, DivAssign::div_assign);

macro_rules! negation {
    ($($operand:ty),*) => {$(
        impl<S: Subtracts> Neg for $operand {
            type Output = Stream<S>;

            fn neg(self) -> Stream<S> {
                Stream::from(self).negated().expect("the system subtracts")
            }
        }
    )*};
}

negation!(Stream<S>, &Stream<S>, Number<S>, &Number<S>);

impl<S: Adds, T: Operand<System = S>> Sum<T> for Stream<S> {
    fn sum<I: Iterator<Item = T>>(terms: I) -> Self {
        terms.map(T::into).reduce(Add::add).unwrap_or_default()
    }
}

impl<S: Multiplies, T: Operand<System = S>> Product<T> for Stream<S> {
    fn product<I: Iterator<Item = T>>(factors: I) -> Self {
        let product = factors.map(T::into).reduce(Mul::mul);
        product.unwrap_or_else(|| Stream::try_from(1).expect("every system holds 1"))
    }
}
