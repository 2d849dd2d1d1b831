//! The parallel engine's data.

use numsys_plan as plan;
use proc_macro2::TokenStream;
use quote::{format_ident, quote};

use super::{Constant, structs};

structs! {
    plan::parallel::ParallelPlan { digits, zero, inner, inner_values, add, subtract, times, negated_times, multiply, divide }
    plan::parallel::Circuit { inputs, lookups, memory, anticipation, lead, trail }
    plan::parallel::Lookup { role, taps, symbols, rest, table }
    plan::parallel::Tap { wire, offset }
    plan::parallel::Multiply { delay, head, estimate, select }
    plan::parallel::Divide { delay, head, estimate, trace, norm, quotient_bits, select, preprocessing }
    plan::parallel::Head { precision, bits, base, digits }
    plan::parallel::Projection { weights, shift }
    plan::parallel::DigitTable { corner, columns, cells }
}

impl Constant for plan::parallel::Role {
    fn constant(&self) -> TokenStream {
        let variant = format_ident!("{}", format!("{self:?}"));
        quote!(plan::parallel::Role::#variant)
    }
}
