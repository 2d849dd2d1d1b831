//! Digit text, such as `[1 0 . -1 w]` and `[0.1T(01)*]`. `docs/digit-text.md` defines it, and text
//! that one release reads must never have another value in a later one.

mod characters;
mod doubts;
mod places;
mod power;
mod read;
mod runs;
#[cfg(feature = "serde")]
pub(crate) mod serde;
mod token;
mod write;

use numsys_plan::Notation;

pub(crate) use read::{is_digit_text, read};
pub(crate) use runs::{Spacing, several_digits};
pub(crate) use write::write;

/// Whether digits may be run together: no digit could then be taken for several.
fn allows_compact(notation: &Notation) -> bool {
    !notation.digits.iter().any(|digit| {
        let name = digit.strip_prefix('-').unwrap_or(digit);
        name.chars().all(char::is_alphanumeric) && name.chars().nth(1).is_some()
    })
}

/// The character of a text that is one letter or numeral.
fn lone_character(text: &str) -> Option<char> {
    let mut characters = text.chars();
    let first = characters.next().filter(|first| first.is_alphanumeric());
    first.filter(|_| characters.next().is_none())
}

/// Whether `T` stands for −1, as it does unless the spec has a name `T`.
pub(crate) fn has_free_t(notation: &Notation) -> bool {
    notation.names.iter().all(|known| known.name != "T")
}

/// Implements serde's traits for a type through `Display` and `FromStr`.
#[cfg(feature = "serde")]
#[doc(hidden)]
#[macro_export]
macro_rules! __serde_as_text {
    ($name:ident) => {
        const _: () = {
            use ::core::result::Result;
            use $crate::__private::serde::{Deserialize, Deserializer, Serialize, Serializer};

            impl Serialize for $name {
                fn serialize<W: Serializer>(&self, serializer: W) -> Result<W::Ok, W::Error> {
                    serializer.collect_str(self)
                }
            }

            impl<'de> Deserialize<'de> for $name {
                fn deserialize<R: Deserializer<'de>>(deserializer: R) -> Result<Self, R::Error> {
                    $crate::__private::deserialize_text(deserializer)
                }
            }
        };
    };
}

/// Without serde it does nothing, so generated code is the same with and without.
#[cfg(not(feature = "serde"))]
#[doc(hidden)]
#[macro_export]
macro_rules! __serde_as_text {
    ($name:ident) => {};
}
