//! Numbers and digits as strings, in every format.

use core::fmt;
use core::marker::PhantomData;
use core::str::FromStr;

use serde_core::de::{self, Visitor};
use serde_core::{Deserialize, Deserializer, Serialize, Serializer};

use crate::{Number, Periodic, System};

/// Its digit text.
impl<S: System> Serialize for Number<S> {
    fn serialize<W: Serializer>(&self, serializer: W) -> Result<W::Ok, W::Error> {
        serializer.collect_str(self)
    }
}

/// From any string that parses as one.
impl<'de, S: System + Default> Deserialize<'de> for Number<S> {
    fn deserialize<R: Deserializer<'de>>(deserializer: R) -> Result<Self, R::Error> {
        deserialize_text(deserializer)
    }
}

/// Its digit text.
impl<S: System> Serialize for Periodic<S> {
    fn serialize<W: Serializer>(&self, serializer: W) -> Result<W::Ok, W::Error> {
        serializer.collect_str(self)
    }
}

/// From any string that parses as one.
impl<'de, S: System + Default> Deserialize<'de> for Periodic<S> {
    fn deserialize<R: Deserializer<'de>>(deserializer: R) -> Result<Self, R::Error> {
        deserialize_text(deserializer)
    }
}

/// Parses a string.
pub fn deserialize_text<'de, T, R>(deserializer: R) -> Result<T, R::Error>
where
    T: FromStr<Err: fmt::Display>,
    R: Deserializer<'de>,
{
    deserializer.deserialize_str(Parser(PhantomData))
}

struct Parser<T>(PhantomData<T>);

impl<T: FromStr<Err: fmt::Display>> Visitor<'_> for Parser<T> {
    type Value = T;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("digits in a string")
    }

    fn visit_str<E: de::Error>(self, text: &str) -> Result<T, E> {
        text.parse().map_err(E::custom)
    }
}
