//! The descriptions of operators.

use numsys_plan as plan;
use proc_macro2::TokenStream;
use quote::quote;

use super::{Constant, structs};

structs! {
    plan::Operator { keyword, abbreviation, noun, type_name, trait_name, operands, result, equation }
    plan::Polynomial { terms }
    plan::Term { sign, factors }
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
        }
    }
}

impl Constant for plan::OperandId {
    fn constant(&self) -> TokenStream {
        let place = self.0.constant();
        quote!(plan::OperandId(#place))
    }
}

impl Constant for plan::Sign {
    fn constant(&self) -> TokenStream {
        match self {
            Self::Plus => quote!(plan::Sign::Plus),
            Self::Minus => quote!(plan::Sign::Minus),
        }
    }
}
