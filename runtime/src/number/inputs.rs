//! The constructors that [`Number`], [`Periodic`] and [`Stream`] share. Every input is taken at its exact value.

use core::str::FromStr;

use dashu_int::IBig;
use num_complex::Complex64;

use crate::convert::Input;
use crate::stream::Origin;
use crate::value::Arithmetic;
use crate::{Error, Number, Periodic, Stream, System, text};

impl<S: System> Number<S> {
    pub(crate) fn of_input(system: S, input: Input<'_>) -> Result<Self, Error> {
        let arithmetic = Arithmetic::of(&system);
        let word = input.value(arithmetic)?.into_word(arithmetic);
        let word = word.map_err(Error::of_conversion)?;
        Ok(Number { system, word })
    }

    pub(crate) fn read(system: S, text: &str) -> Result<Self, Error> {
        if !text::is_digit_text(text) {
            return Number::of_input(system, Input::Text(text));
        }
        let reading = text::read(system.plan(), text)?;
        let mut word = reading.word;
        let tail = word.digits.split_off(word.digits.len() - reading.period);
        if tail.iter().any(|&digit| digit != system.plan().zero) {
            let message = "a `Number` is finite; a `Stream` can hold a repeating tail";
            return Err(Error::parse(reading.tail, message));
        }
        Ok(Number { system, word })
    }
}

impl<S: System> Stream<S> {
    pub(crate) fn of_input(system: S, input: Input<'_>) -> Result<Self, Error> {
        let arithmetic = Arithmetic::of(&system);
        let origin = Origin::of_value(arithmetic, input.value(arithmetic)?)?;
        Ok(Stream::of(system, origin))
    }

    pub(crate) fn read(system: S, text: &str) -> Result<Self, Error> {
        if !text::is_digit_text(text) {
            return Stream::of_input(system, Input::Text(text));
        }
        let reading = text::read(system.plan(), text)?;
        let origin = Origin::written(Arithmetic::of(&system), reading.word, reading.period);
        Ok(Stream::of(system, origin))
    }
}

macro_rules! inputs {
    ($name:ident: $($integer:ty)*) => {
        $(impl<S: System + Default> TryFrom<$integer> for $name<S> {
            type Error = Error;

            fn try_from(value: $integer) -> Result<Self, Error> {
                Self::of_input(S::default(), Input::Ratio(value.into(), IBig::ONE))
            }
        })*

        impl<S: System + Default> $name<S> {
            /// The fraction `numerator`/`denominator`. Longer ones parse from text.
            ///
            /// # Errors
            /// If the denominator is 0, or this type cannot hold the value in this system.
            pub fn from_ratio(numerator: i128, denominator: i128) -> Result<Self, Error> {
                Self::of_input(S::default(), Input::Ratio(numerator.into(), denominator.into()))
            }
        }

        /// The float's exact value: `0.1` is not a tenth, as `"0.1"` is.
        impl<S: System + Default> TryFrom<Complex64> for $name<S> {
            type Error = Error;

            fn try_from(value: Complex64) -> Result<Self, Error> {
                Self::of_input(S::default(), Input::Complex(value))
            }
        }

        /// The float's exact value: `0.1` is not a tenth, as `"0.1"` is.
        impl<S: System + Default> TryFrom<f64> for $name<S> {
            type Error = Error;

            fn try_from(value: f64) -> Result<Self, Error> {
                Self::try_from(Complex64::new(value, 0.0))
            }
        }

        /// The float's exact value.
        impl<S: System + Default> TryFrom<f32> for $name<S> {
            type Error = Error;

            fn try_from(value: f32) -> Result<Self, Error> {
                Self::try_from(f64::from(value))
            }
        }

        /// Digit text, such as `[1 0 . -1 w]`, or a value, such as `-0.25`, `1/3` or `2 - w`.
        impl<S: System + Default> FromStr for $name<S> {
            type Err = Error;

            fn from_str(text: &str) -> Result<Self, Error> {
                Self::read(S::default(), text)
            }
        }
    };
}

inputs!(Number: i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize);
inputs!(Periodic: i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize);
inputs!(Stream: i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize);
