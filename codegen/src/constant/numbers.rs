//! The base and the digits as numbers.

use numsys_plan as plan;
use proc_macro2::TokenStream;
use quote::{format_ident, quote};

use super::{Constant, enums, structs};

structs! {
    plan::Frame { complex, trace, norm, base, base_shift, digits, digit_shift, real_digits, first_of_range }
    plan::Ring { polynomial, base, digits, digit_denominator, root }
    plan::Root { re, im, bits, loss }
    plan::Pairs { bytes }
    plan::AlgebraicBase { value, inverse }
}

enums! {
    ExactBase { Algebraic, Transcendental }
}

impl Constant for plan::Multiple<plan::Text> {
    fn constant(&self) -> TokenStream {
        let constant = format_ident!("{}", format!("{:?}", self.constant));
        let (numerator, denominator) = (self.numerator.constant(), self.denominator.constant());
        quote!(plan::Multiple {
            constant: plan::Transcendental::#constant,
            numerator: #numerator,
            denominator: #denominator
        })
    }
}

impl Constant for plan::Pair {
    fn constant(&self) -> TokenStream {
        let both = (self.0, self.1).constant();
        quote!(plan::Pair #both)
    }
}
