//! Plan data as constant expressions. They expect `Cow` and the module `plan` to be in scope.

use std::borrow::Cow;

use numsys_plan as plan;
use proc_macro2::{Literal, TokenStream};
use quote::{ToTokens, quote};

/// A value that generated code can hold as a constant.
pub(crate) trait Constant: Sized {
    fn constant(&self) -> TokenStream;

    /// A reference to all of `items`.
    fn slice(items: &[Self]) -> TokenStream {
        let items = items.iter().map(Constant::constant);
        quote!(&[#(#items),*])
    }
}

impl Constant for u8 {
    fn constant(&self) -> TokenStream {
        Literal::u8_unsuffixed(*self).into_token_stream()
    }

    /// One token, however large the table.
    fn slice(items: &[u8]) -> TokenStream {
        Literal::byte_string(items).into_token_stream()
    }
}

macro_rules! integers {
    ($($integer:ty),*) => {$(
        impl Constant for $integer {
            fn constant(&self) -> TokenStream {
                Literal::i128_unsuffixed(*self as i128).into_token_stream()
            }
        }
    )*};
}

integers!(i8, i16, i32, i64, isize, u16, u32, u64, usize);

impl Constant for bool {
    fn constant(&self) -> TokenStream {
        self.into_token_stream()
    }
}

impl Constant for f64 {
    fn constant(&self) -> TokenStream {
        Literal::f64_unsuffixed(*self).into_token_stream()
    }
}

impl Constant for Cow<'static, str> {
    fn constant(&self) -> TokenStream {
        let text: &str = self;
        quote!(Cow::Borrowed(#text))
    }
}

impl<T: Constant + Clone> Constant for Cow<'static, [T]> {
    fn constant(&self) -> TokenStream {
        let items = T::slice(self);
        quote!(Cow::Borrowed(#items))
    }
}

impl<A: Constant, B: Constant> Constant for (A, B) {
    fn constant(&self) -> TokenStream {
        let (first, second) = (self.0.constant(), self.1.constant());
        quote!((#first, #second))
    }
}

impl<T: Constant, const N: usize> Constant for [T; N] {
    fn constant(&self) -> TokenStream {
        let items = self.iter().map(Constant::constant);
        quote!([#(#items),*])
    }
}

impl<T: Constant> Constant for Option<T> {
    fn constant(&self) -> TokenStream {
        match self.as_ref().map(Constant::constant) {
            Some(value) => quote!(Some(#value)),
            None => quote!(None),
        }
    }
}

impl<T: Constant, E: Constant> Constant for Result<T, E> {
    fn constant(&self) -> TokenStream {
        match self
            .as_ref()
            .map(Constant::constant)
            .map_err(Constant::constant)
        {
            Ok(value) => quote!(Ok(#value)),
            Err(error) => quote!(Err(#error)),
        }
    }
}

/// Implements [`Constant`] for structs, given their paths and all their fields.
macro_rules! structs {
    ($($($path:ident)::+ { $($field:ident),* })*) => {$(
        impl $crate::constant::Constant for $($path)::+ {
            fn constant(&self) -> proc_macro2::TokenStream {
                let Self { $($field),* } = self;
                $(let $field = $crate::constant::Constant::constant($field);)*
                let fields = [$(quote::quote!($field: #$field)),*];
                quote::quote!($($path)::+ { #(#fields),* })
            }
        }
    )*};
}

pub(crate) use structs;

/// Implements [`Constant`] for enums whose variants each hold one value.
macro_rules! enums {
    ($($name:ident { $($variant:ident),* })*) => {$(
        impl Constant for plan::$name {
            fn constant(&self) -> TokenStream {
                match self {$(
                    Self::$variant(value) => {
                        let value = value.constant();
                        quote!(plan::$name::$variant(#value))
                    }
                )*}
            }
        }
    )*};
}

structs! {
    plan::Plan { name, notation, zero, base, digits, frame, ring, multiply, divide, add, subtract, conversion }
    plan::Conversion { start_bits, fraction_bits, block, growth, addends, select, is_unsigned, inverse, contraction, notation }
    plan::OuterField { root, basis }
    plan::SharedElement { pivot, outer, inner }
    plan::Notation { digits, values, base, polynomial, generator, names, radicals }
    plan::Coordinates { numerators, denominator }
    plan::NamedValue { name, value }
    plan::Radical { square, root }
    plan::Frame { complex, trace, norm, base, base_shift, digits, digit_shift, real_digits, first_of_range }
    plan::Ring { polynomial, base, base_denominator, digits, digit_denominator, root }
    plan::Root { re, im, bits, loss }
    plan::Quotient { word, dropped_bits, reciprocal_bits, reciprocal_steps, normalise }
    plan::Automaton { digits, states, window, transitions, exits }
    plan::Word { fraction_bits, block, addends, powers, multiples, lead, operands, select, tower }
    plan::Table { shifts, corner, columns, cells }
    plan::Thresholds { weights, offset, fraction_bits, ranked }
    plan::Rounding { offset, denominator, ranked }
    plan::Transducer { table, scaled_digits }
    plan::Convolution { is_quadratic, trace, norm, base, block_power, lag_power, values, scales }
    plan::Heap { precision, growth }
    plan::Pairs { bytes }
}

enums! {
    Product { Word, Exact }
    Sum { Word, Transducer }
    Normalise { Rules, Value }
    Select { Table, Thresholds }
    Tower { Convolution, Heap }
}

impl Constant for plan::Pair {
    fn constant(&self) -> TokenStream {
        let both = (self.0, self.1).constant();
        quote!(plan::Pair #both)
    }
}

impl<E: Constant> Constant for plan::Operation<E> {
    fn constant(&self) -> TokenStream {
        let (delay, engine) = (self.delay.constant(), self.engine.constant());
        quote!(plan::Operation { delay: #delay, engine: #engine })
    }
}

impl Constant for plan::Operands {
    fn constant(&self) -> TokenStream {
        match self {
            Self::Growing { lag } => {
                let lag = lag.constant();
                quote!(plan::Operands::Growing { lag: #lag })
            }
            Self::Constant { lag, opposite, y } => {
                let (lag, y) = (lag.constant(), y.constant());
                quote!(plan::Operands::Constant { lag: #lag, opposite: #opposite, y: #y })
            }
        }
    }
}
