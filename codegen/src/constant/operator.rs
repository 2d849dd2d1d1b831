//! The descriptions of operators.

use numsys_plan as plan;
use proc_macro2::TokenStream;
use quote::quote;

use super::{Constant, enums, structs};

structs! {
    plan::Operator { keyword, abbreviation, noun, type_name, trait_name, operands, result, equation, role }
    plan::Polynomial { terms }
    plan::Term { sign, coefficient, factors }
    plan::Graph { stages }
    plan::Stage { operator, operands }
}

enums! {
    Wire { Operand, Stage }
}

impl<T: Constant + Clone> Constant for plan::PerOperator<T> {
    fn constant(&self) -> TokenStream {
        let values = self.values.constant();
        quote!(plan::PerOperator { values: #values })
    }
}

impl Constant for plan::Equation {
    fn constant(&self) -> TokenStream {
        match self {
            Self::Polynomial(polynomial) => {
                let polynomial = polynomial.constant();
                quote!(plan::Equation::Polynomial(#polynomial))
            }
            Self::Quotient { numerator, divisor } => {
                let (numerator, divisor) = (numerator.constant(), divisor.constant());
                quote!(plan::Equation::Quotient { numerator: #numerator, divisor: #divisor })
            }
            Self::Root => quote!(plan::Equation::Root),
            Self::Graph(graph) => {
                let graph = graph.constant();
                quote!(plan::Equation::Graph(#graph))
            }
        }
    }
}

impl Constant for plan::Role {
    fn constant(&self) -> TokenStream {
        match self {
            Self::BuiltIn => quote!(plan::Role::BuiltIn),
            Self::Declared => quote!(plan::Role::Declared),
            Self::StageOf(owner) => {
                let owner = owner.constant();
                quote!(plan::Role::StageOf(#owner))
            }
        }
    }
}

/// Implements [`Constant`] for the types that wrap a place in a list.
macro_rules! places {
    ($($name:ident),*) => {$(
        impl Constant for plan::$name {
            fn constant(&self) -> TokenStream {
                let place = self.0.constant();
                quote!(plan::$name(#place))
            }
        }
    )*};
}

places!(CoefficientId, OperandId, OperatorId);

impl Constant for plan::Sign {
    fn constant(&self) -> TokenStream {
        match self {
            Self::Plus => quote!(plan::Sign::Plus),
            Self::Minus => quote!(plan::Sign::Minus),
        }
    }
}
