//! The base and the digits as numbers.

use numsys_plan as plan;
use proc_macro2::TokenStream;
use quote::quote;

use super::{Constant, structs};

structs! {
    plan::Frame { complex, trace, norm, base, base_shift, digits, digit_shift, real_digits, first_of_range }
    plan::Ring { polynomial, base, base_denominator, digits, digit_denominator, root }
    plan::Root { re, im, bits, loss }
    plan::Pairs { bytes }
}

impl Constant for plan::Pair {
    fn constant(&self) -> TokenStream {
        let both = (self.0, self.1).constant();
        quote!(plan::Pair #both)
    }
}
