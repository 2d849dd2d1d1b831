//! Plan data as constant expressions. They expect `Cow` and the module `plan` to be in scope.
//!
//! Each submodule writes the types of the module of `numsys_plan` that has its name.

mod conversion;
mod notation;
mod numbers;
mod operation;
mod operator;
mod parallel;
mod scaling;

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

use structs;

/// Implements [`Constant`] for enums whose variants each hold one value.
macro_rules! enums {
    ($($name:ident { $($variant:ident),* })*) => {$(
        impl $crate::constant::Constant for plan::$name {
            fn constant(&self) -> proc_macro2::TokenStream {
                match self {$(
                    Self::$variant(value) => {
                        let value = $crate::constant::Constant::constant(value);
                        quote::quote!(plan::$name::$variant(#value))
                    }
                )*}
            }
        }
    )*};
}

use enums;

structs! {
    plan::Plan { name, notation, zero, base, digits, frame, ring, operators, operations, conversion, scaling }
    plan::Automaton { digits, states, window, transitions, exits }
}
