//! Between a generated `Digit` and Rust's integers.

/// Implements the conversions for `$digit`. `$values` has the value of each digit that is an
/// integer, by index. The types in `from` hold every digit, and those in `try_from` do not.
#[doc(hidden)]
#[macro_export]
macro_rules! __digit_integers {
    ($digit:ident, $values:ident, from [$($total:ident)*], try_from [$($partial:ident)*]) => {
        $crate::__digit_integers!(@to_digit $digit, $values, $($total)* $($partial)*);

        $(impl ::core::convert::From<$digit> for ::core::primitive::$total {
            fn from(digit: $digit) -> Self {
                let convert = <Self as ::core::convert::TryFrom<_>>::try_from;
                let value = $values[digit.index()].and_then(|value| convert(value).ok());
                value.expect("this type holds every digit")
            }
        })*

        $(impl ::core::convert::TryFrom<$digit> for ::core::primitive::$partial {
            type Error = $crate::Error;

            fn try_from(digit: $digit) -> ::core::result::Result<Self, $crate::Error> {
                let convert = <Self as ::core::convert::TryFrom<_>>::try_from;
                let value = $values[digit.index()].and_then(|value| convert(value).ok());
                value.ok_or($crate::Error::DigitDoesNotFit)
            }
        })*
    };
    (@to_digit $digit:ident, $values:ident, $($integer:ident)*) => {$(
        impl ::core::convert::TryFrom<::core::primitive::$integer> for $digit {
            type Error = $crate::Error;

            fn try_from(
                value: ::core::primitive::$integer,
            ) -> ::core::result::Result<Self, $crate::Error> {
                let index = $crate::__private::index_of_integer(&$values, value);
                index.map(|index| Self::ALL[index])
            }
        }
    )*};
}

/// The index of the digit whose value, among `values`, is this integer.
pub fn index_of_integer(
    values: &[Option<i32>],
    integer: impl TryInto<i32>,
) -> Result<usize, crate::Error> {
    let integer = integer.try_into().map_err(|_| crate::Error::NotADigit)?;
    let index = values.iter().position(|&value| value == Some(integer));
    index.ok_or(crate::Error::NotADigit)
}
