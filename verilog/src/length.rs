//! N, the number of digits that a unit is built for.

use std::fmt;
use std::str::FromStr;

/// A number of digits from 1 to [`Length::MAX`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Length(usize);

/// A number of digits that is out of range, or not a number.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct LengthError;

impl Length {
    /// The most digits. Twice as many would pass the limits that common tools put on a loop.
    pub const MAX: usize = 1024;

    /// # Errors
    /// If `digits` is out of range.
    pub fn new(digits: usize) -> Result<Length, LengthError> {
        match digits {
            1..=Length::MAX => Ok(Length(digits)),
            _ => Err(LengthError),
        }
    }

    /// The number.
    pub fn get(self) -> usize {
        self.0
    }
}

impl FromStr for Length {
    type Err = LengthError;

    fn from_str(text: &str) -> Result<Length, LengthError> {
        Length::new(text.trim().parse().map_err(|_| LengthError)?)
    }
}

impl fmt::Display for LengthError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "a unit has from 1 to {} digits", Length::MAX)
    }
}

impl std::error::Error for LengthError {}
