//! The numbers and streams of a generated module, and what leads to them from `Digit` and `System`.

use std::ops::RangeInclusive;

use numsys_plan::{Coordinates, Plan};
use proc_macro2::TokenStream;
use quote::{format_ident, quote};

use crate::constant::Constant;

/// Each integer type, with the values of `i32` that it holds on every platform. No digit is larger.
const INTEGER_TYPES: [(&str, RangeInclusive<i32>); 12] = [
    ("i8", i8::MIN as i32..=i8::MAX as i32),
    ("i16", i16::MIN as i32..=i16::MAX as i32),
    ("i32", i32::MIN..=i32::MAX),
    ("i64", i32::MIN..=i32::MAX),
    ("i128", i32::MIN..=i32::MAX),
    ("isize", i16::MIN as i32..=i16::MAX as i32),
    ("u8", 0..=u8::MAX as i32),
    ("u16", 0..=u16::MAX as i32),
    ("u32", 0..=i32::MAX),
    ("u64", 0..=i32::MAX),
    ("u128", 0..=i32::MAX),
    ("usize", 0..=u16::MAX as i32),
];

pub(crate) fn library(plan: &Plan, runtime: &TokenStream) -> TokenStream {
    let real = (!plan.frame.complex).then(|| quote!(impl #runtime::Real for System {}));
    let integers = integers(plan);
    quote! {
        /// A finite string of these digits, with an exponent.
        pub type Number = #runtime::Number<System>;

        /// A string of these digits that ends in a period, with an exponent.
        pub type Periodic = #runtime::Periodic<System>;

        /// A lazy, endless string of these digits, with an exponent.
        pub type Stream = #runtime::Stream<System>;

        impl System {
            /// The base, rounded.
            #[must_use]
            pub fn base() -> #runtime::Complex64 {
                <Self as #runtime::System>::base()
            }

            /// Every digit, in the order of the spec.
            #[must_use]
            pub fn alphabet() -> impl ::core::iter::ExactSizeIterator<Item = Digit> {
                <Self as #runtime::System>::alphabet()
            }
        }

        #real
        #integers

        private::serde_as_text!(Digit);
    }
}

/// The conversions between `Digit` and each integer type.
fn integers(plan: &Plan) -> TokenStream {
    let values: Vec<Option<i32>> = plan.notation.values.iter().map(as_integer).collect();
    let holds_all = |range: &RangeInclusive<i32>| {
        let mut values = values.iter();
        values.all(|value| value.is_some_and(|value| range.contains(&value)))
    };
    let [total, partial] = [true, false].map(|wanted| {
        let types = INTEGER_TYPES.into_iter();
        let types = types.filter(move |(_, range)| holds_all(range) == wanted);
        types.map(|(name, _)| format_ident!("{name}"))
    });
    let count = values.len().constant();
    let values = values.iter().map(Constant::constant);
    quote! {
        static DIGIT_INTEGERS: [Option<i32>; #count] = [#(#values),*];
        private::digit_integers!(Digit, DIGIT_INTEGERS, from [#(#total)*], try_from [#(#partial)*]);
    }
}

fn as_integer(value: &Coordinates) -> Option<i32> {
    let (constant, others) = value.numerators.split_first()?;
    let is_integer = value.denominator == "1" && others.iter().all(|other| other == "0");
    constant.parse().ok().filter(|_| is_integer)
}
