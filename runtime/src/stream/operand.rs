//! What an operator takes: streams, numbers, and Rust's own numbers.

use dashu_int::IBig;
use num_complex::Complex64;

use super::Origin;
use crate::convert::Input;
use crate::{Number, Stream, System};

/// A [`Stream`] or a [`Number`], or a reference to one.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is neither a `Stream` nor a `Number`",
    note = "convert it first, with `Stream::try_from(value)?` or `text.parse::<Stream>()?`"
)]
pub trait Operand: Into<Stream<Self::System>> {
    /// Its system.
    type System: System;
}

/// What may stand on the right of an operator in the system `S`: an [`Operand`], any integer, a
/// float or a [`Complex64`].
///
/// A value is taken exactly, so the float `0.1` is not a tenth. If the system cannot hold it, the
/// error shows when the result is read.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a `Stream` or `Number` of this system, an integer or a float",
    note = "read a text with `text.parse::<Stream>()?`, and change a system with `x.convert()`"
)]
pub trait IntoOperand<S: System> {
    /// `S`. An operator's bound stands on this: on `S` itself, rustc would not show why a system
    /// lacks an operation.
    type System: System;

    /// The stream of this value.
    fn into_stream(self, system: &S) -> Stream<S>;
}

macro_rules! operands {
    ($($operand:ty),*) => {$(
        impl<S: System> Operand for $operand {
            type System = S;
        }
    )*};
}

operands!(Stream<S>, &Stream<S>, Number<S>, &Number<S>);

#[diagnostic::do_not_recommend]
impl<S: System, T: Operand<System = S>> IntoOperand<S> for T {
    type System = S;

    fn into_stream(self, _: &S) -> Stream<S> {
        self.into()
    }
}

/// Implements [`IntoOperand`] for types, given what makes an [`Input`] of their values.
macro_rules! values {
    ($input:expr; $($value:ty)*) => {$(
        impl<S: System> IntoOperand<S> for $value {
            type System = S;

            fn into_stream(self, system: &S) -> Stream<S> {
                let stream = Stream::of_input(system.clone(), $input(self.into()));
                stream.unwrap_or_else(|error| Stream::of(system.clone(), Origin::failed(error)))
            }
        }
    )*};
}

values!(|n| Input::Ratio(n, IBig::ONE); i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize);
values!(|re| Input::Complex(Complex64::new(re, 0.0)); f32 f64);
values!(Input::Complex; Complex64);
