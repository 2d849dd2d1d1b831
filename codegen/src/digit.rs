//! The type `Digit` of a generated module.

use numsys_plan::Plan;
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use crate::constant::Constant;

pub(crate) fn digit(plan: &Plan, runtime: &TokenStream) -> TokenStream {
    let docs = " A member of the alphabet. It prints as in the spec, and parses from any spelling of its value.";
    named(&format_ident!("Digit"), docs, plan, runtime)
}

/// A type for the digits of `plan`, which must be in scope as `PLAN`.
pub(crate) fn named(name: &Ident, docs: &str, plan: &Plan, runtime: &TokenStream) -> TokenStream {
    let (count, zero) = (
        plan.digits.len().constant(),
        format_ident!("D{}", plan.zero),
    );
    // As an enum, an index needs no check against a table, and `Option` of it no second byte.
    let place = format_ident!("{name}Place");
    let indices: Vec<_> = (0..plan.digits.len())
        .map(|index| index.constant())
        .collect();
    let variants: Vec<_> = (0..indices.len())
        .map(|index| format_ident!("D{index}"))
        .collect();
    // With an arm for every index, the optimiser sees that `from_raw` only clamps, and never branches.
    let last = &indices[indices.len() - 1];
    quote! {
        #[doc = #docs]
        #[derive(Clone, Copy, PartialEq, Eq, Hash)]
        pub struct #name(#place);

        #[derive(Clone, Copy, PartialEq, Eq, Hash)]
        #[repr(u8)]
        enum #place { #(#variants),* }

        impl #name {
            /// Every digit, in the order of the spec.
            pub const ALL: [Self; #count] = [#(Self(#place::#variants)),*];
            /// The digit 0.
            pub const ZERO: Self = Self(#place::#zero);

            /// The digit at this place in [`ALL`](Self::ALL), if there is one.
            #[inline]
            #[must_use]
            pub const fn from_index(index: usize) -> Option<Self> {
                if index < #count { Some(Self::ALL[index]) } else { None }
            }

            /// Its place in [`ALL`](Self::ALL).
            #[inline]
            #[must_use]
            pub const fn index(self) -> usize {
                self.0 as usize
            }

            /// Its value, rounded.
            #[inline]
            #[must_use]
            pub fn to_complex(self) -> #runtime::Complex64 {
                let (re, im) = PLAN.digits[self.index()];
                #runtime::Complex64::new(re, im)
            }
        }

        impl ::core::fmt::Display for #name {
            fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                private::write_digit(PLAN, self.0 as u8, f)
            }
        }

        impl ::core::fmt::Debug for #name {
            fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                private::write_digit(PLAN, self.0 as u8, f)
            }
        }

        impl ::core::str::FromStr for #name {
            type Err = #runtime::ParseDigitError;

            fn from_str(text: &str) -> Result<Self, Self::Err> {
                private::parse_digit(PLAN, text).map(private::Indexed::from_raw)
            }
        }

        impl private::Indexed for #name {
            #[inline(always)]
            fn from_raw(index: u8) -> Self {
                Self(match ::core::cmp::Ord::min(index, #last) {
                    #(#indices => #place::#variants,)*
                    #[allow(unreachable_patterns)]
                    _ => ::core::unreachable!(),
                })
            }

            #[inline(always)]
            fn raw(self) -> u8 {
                self.0 as u8
            }
        }
    }
}
