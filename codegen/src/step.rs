//! The product by β, spelt out where β has integer coordinates.

use numsys_plan::{Frame, Pair};
use proc_macro2::TokenStream;
use quote::quote;

use crate::constant::Constant;

/// The method `times_base`, or nothing where the general one is needed.
pub(crate) fn times_base(frame: &Frame) -> Option<TokenStream> {
    let Pair(a, b) = (frame.base_shift == 0).then_some(frame.base)?;
    let (pattern, first, second) = match frame.complex {
        true => (
            quote!(u, v),
            combination(a, -b * frame.norm),
            combination(b, a - b * frame.trace),
        ),
        false => (quote!(u, _), combination(a, 0), quote!(0)),
    };
    Some(quote! {
        #[inline(always)]
        fn times_base(&self, plan::Pair(#pattern): plan::Pair) -> plan::Pair {
            plan::Pair(#first, #second)
        }
    })
}

/// `of_u`·u + `of_v`·v, modulo 2^64.
fn combination(of_u: i64, of_v: i64) -> TokenStream {
    let mut terms = [(of_u, quote!(u)), (of_v, quote!(v))];
    terms.sort_by_key(|&(factor, _)| factor < 0);
    let mut sum = None;
    for (factor, name) in terms.into_iter().filter(|&(factor, _)| factor != 0) {
        let term = multiple(factor.unsigned_abs(), &name);
        sum = Some(match (sum, factor > 0) {
            (None, true) => term,
            (None, false) => quote!(#term.wrapping_neg()),
            (Some(sum), true) => quote!(#sum.wrapping_add(#term)),
            (Some(sum), false) => quote!(#sum.wrapping_sub(#term)),
        });
    }
    sum.unwrap_or_else(|| quote!(0))
}

fn multiple(factor: u64, name: &TokenStream) -> TokenStream {
    let (shift, literal) = (factor.trailing_zeros().constant(), factor.constant());
    match factor {
        1 => name.clone(),
        _ if factor.is_power_of_two() => quote!(#name.wrapping_shl(#shift)),
        _ => quote!(#name.wrapping_mul(#literal)),
    }
}
