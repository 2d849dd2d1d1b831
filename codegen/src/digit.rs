//! The type `Digit` of a generated module.

use numsys_plan::Plan;
use proc_macro2::TokenStream;
use quote::quote;

use crate::constant::Constant;

pub(crate) fn digit(plan: &Plan, runtime: &TokenStream) -> TokenStream {
    let (count, zero) = (plan.digits.len().constant(), plan.zero.constant());
    let indices = (0..plan.digits.len()).map(|index| index.constant());
    quote! {
        /// A member of the alphabet. It prints as in the spec, and parses from any spelling of its value.
        #[derive(Clone, Copy, PartialEq, Eq, Hash)]
        #[repr(transparent)]
        pub struct Digit(u8);

        impl Digit {
            /// Every digit, in the order of the spec.
            pub const ALL: [Self; #count] = [#(Self(#indices)),*];
            /// The digit 0.
            pub const ZERO: Self = Self(#zero);

            /// The digit at this place in [`ALL`](Self::ALL), if there is one.
            #[inline]
            #[must_use]
            pub const fn from_index(index: usize) -> Option<Self> {
                if index < #count { Some(Self(index.to_le_bytes()[0])) } else { None }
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

        impl ::core::fmt::Display for Digit {
            fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                private::write_digit(PLAN, self.0, f)
            }
        }

        impl ::core::fmt::Debug for Digit {
            fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                private::write_digit(PLAN, self.0, f)
            }
        }

        impl ::core::str::FromStr for Digit {
            type Err = #runtime::ParseDigitError;

            fn from_str(text: &str) -> Result<Self, Self::Err> {
                private::parse_digit(PLAN, text).map(Self)
            }
        }

        impl private::Indexed for Digit {
            #[inline(always)]
            fn from_raw(index: u8) -> Self {
                Self(index)
            }

            #[inline(always)]
            fn raw(self) -> u8 {
                self.0
            }
        }
    }
}
