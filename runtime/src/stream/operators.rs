//! `+ - * /`, negation and shifts, on streams and numbers, by value and by reference.

use alloc::vec::Vec;
use core::iter::{Product, Sum};
use core::ops::{
    Add, AddAssign, Div, DivAssign, Mul, MulAssign, Neg, Shl, ShlAssign, Shr, ShrAssign, Sub,
    SubAssign,
};

use num_complex::Complex64;
use numsys_plan::{OperandId, OperatorId, Wire};

use super::node::{Application, Source};
use super::operand::{IntoOperand, Operand};
use super::start::negation;
use super::view::View;
use crate::{Adds, Divides, Multiplies, Number, Stream, Subtracts, System};

impl<S: System> Stream<S> {
    /// The plan must have the operation, and `operands` must be as many as it takes.
    ///
    /// A graph becomes a node for each stage, so that each lines up its own terms.
    pub(crate) fn of_operation(operator: OperatorId, operands: &[Stream<S>]) -> Self {
        let Some(graph) = operands[0].system.plan().operators[operator]
            .equation
            .graph()
        else {
            return Stream::of_fused(operator, operands);
        };
        let mut results: Vec<Stream<S>> = Vec::new();
        for stage in graph.stages.iter() {
            let source = |wire: &Wire| match *wire {
                Wire::Operand(OperandId(place)) => operands[place].clone(),
                Wire::Stage(index) => results[index].clone(),
            };
            let sources: Vec<Stream<S>> = stage.operands.iter().map(source).collect();
            results.push(Stream::of_fused(stage.operator, &sources));
        }
        results.pop().expect("a graph has a stage")
    }

    fn of_fused(operator: OperatorId, operands: &[Stream<S>]) -> Self {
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

    /// −`self`, unless the system can neither negate its digits nor subtract.
    pub(crate) fn negated(self) -> Option<Self> {
        Some(self.derived(negation(&self.node)?))
    }

    /// `self`·β^`places`.
    pub(crate) fn shifted(&self, places: i128) -> Self {
        self.derived(Source::View(View::shift(&self.node, places)))
    }
}

/// Implements an operator and its assigning form.
///
/// The right side has one impl for all its types, and the left side one integer type and one float
/// type. So rustc knows the type of `&x * 2` and of `1 - &x` at once, and a method may follow.
macro_rules! operator {
    ($bound:ident, $id:ident, $name:ident::$method:ident, $assign:ident::$assign_method:ident) => {
        operator!(@each $bound, $id, $name::$method, Stream<S>, &Stream<S>, Number<S>, &Number<S>);

        impl<S: System, R: IntoOperand<S, System = S>> $assign<R> for Stream<S>
        where
            R::System: $bound,
        {
            fn $assign_method(&mut self, other: R) {
                let other = other.into_stream(&self.system);
                *self = self.clone().combine(OperatorId::$id, other);
            }
        }
    };
    (@each $bound:ident, $id:ident, $name:ident::$method:ident, $($operand:ty),*) => {$(
        impl<S: System, R: IntoOperand<S, System = S>> $name<R> for $operand
        where
            R::System: $bound,
        {
            type Output = Stream<S>;

            fn $method(self, other: R) -> Stream<S> {
                let left = Stream::from(self);
                let right = other.into_stream(&left.system);
                left.combine(OperatorId::$id, right)
            }
        }

        operator!(@values_on_the_left $bound, $id, $name::$method, $operand, i64 f64 Complex64);
    )*};
    (@values_on_the_left $bound:ident, $id:ident, $name:ident::$method:ident, $operand:ty, $($value:ty)*) => {$(
        impl<S: $bound> $name<$operand> for $value {
            type Output = Stream<S>;

            fn $method(self, other: $operand) -> Stream<S> {
                let right = Stream::from(other);
                self.into_stream(&right.system).combine(OperatorId::$id, right)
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

/// Implements a shift by `$sign` times a number of places, which may be of any integer type.
macro_rules! shift {
    ($sign:literal, $name:ident::$method:ident, $assign:ident::$assign_method:ident, $docs:literal) => {
        shift!(@each $sign, $name::$method, $docs, Stream: Stream<S>, &Stream<S>);
        shift!(@each $sign, $name::$method, $docs, Number: Number<S>, &Number<S>);
        shift!(@assign $sign, $assign::$assign_method, Stream, Number);
    };
    (@each $sign:literal, $name:ident::$method:ident, $docs:literal, $output:ident: $($operand:ty),*) => {$(
        #[doc = $docs]
        ///
        /// An exponent that overflows is an error when a `Stream` is read. For a `Number` it is a
        /// panic, as it is for an integer.
        impl<S: System, P: TryInto<i128>> $name<P> for $operand {
            type Output = $output<S>;

            fn $method(self, places: P) -> $output<S> {
                self.shifted(signed_places(places, $sign))
            }
        }
    )*};
    (@assign $sign:literal, $assign:ident::$method:ident, $($operand:ident),*) => {$(
        impl<S: System, P: TryInto<i128>> $assign<P> for $operand<S> {
            fn $method(&mut self, places: P) {
                *self = self.shifted(signed_places(places, $sign));
            }
        }
    )*};
}

/// A count that does not fit overflows any exponent, as the largest one does.
fn signed_places(places: impl TryInto<i128>, sign: i128) -> i128 {
    places.try_into().unwrap_or(i128::MAX).saturating_mul(sign)
}

shift!(
    1,
    Shl::shl,
    ShlAssign::shl_assign,
    "`x << k` is x·β^k, with the same digits."
);
shift!(
    -1,
    Shr::shr,
    ShrAssign::shr_assign,
    "`x >> k` is x/β^k, with the same digits."
);

impl<S: Adds, T: Operand<System = S>> Sum<T> for Stream<S> {
    fn sum<I: Iterator<Item = T>>(terms: I) -> Self {
        terms.map(T::into).reduce(Add::add).unwrap_or_default()
    }
}

impl<S: Multiplies, T: Operand<System = S>> Product<T> for Stream<S> {
    fn product<I: Iterator<Item = T>>(factors: I) -> Self {
        let product = factors.map(T::into).reduce(Mul::mul);
        product.unwrap_or_else(|| 1.into_stream(&S::default()))
    }
}
