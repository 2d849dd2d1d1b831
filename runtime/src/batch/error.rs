//! Slices that do not fit together.

use core::fmt;

/// The slices of a batch do not hold the same whole count of numbers. The message says which.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct BatchError(Fault);

/// A parameter's name, and the length of its slice.
type Slice = (&'static str, usize);

#[derive(Clone, Debug, PartialEq, Eq)]
enum Fault {
    ZeroLength,
    Ragged { slice: Slice, length: usize },
    Unequal { first: Slice, other: Slice },
    Exponents { found: usize, count: usize },
}

pub(super) fn check_product(length: usize, [x, y, p]: [usize; 3]) -> Result<(), BatchError> {
    count(length, [("x", x), ("y", y), ("products", p)]).map(drop)
}

pub(super) fn check_quotient(
    length: usize,
    [n, d, q, found]: [usize; 4],
) -> Result<(), BatchError> {
    match count(
        length,
        [("numerators", n), ("divisors", d), ("quotients", q)],
    )? {
        count if count == found => Ok(()),
        count => Err(BatchError(Fault::Exponents { found, count })),
    }
}

fn count(length: usize, [first, second, third]: [Slice; 3]) -> Result<usize, BatchError> {
    let other = if second.1 == first.1 { third } else { second };
    Err(BatchError(if length == 0 {
        Fault::ZeroLength
    } else if !first.1.is_multiple_of(length) {
        Fault::Ragged {
            slice: first,
            length,
        }
    } else if other.1 != first.1 {
        Fault::Unequal { first, other }
    } else {
        return Ok(first.1 / length);
    }))
}

impl fmt::Display for BatchError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0 {
            Fault::ZeroLength => {
                f.write_str("`length` is 0, but a number needs at least one digit")
            }
            Fault::Ragged {
                slice: (name, found),
                length,
            } => write!(
                f,
                "`{name}` has length {found}, which is not a whole count of {length}-digit numbers"
            ),
            Fault::Unequal {
                first: (first, wanted),
                other: (name, found),
            } => {
                write!(
                    f,
                    "`{name}` has length {found}, but `{first}` has length {wanted}"
                )
            }
            Fault::Exponents { found, count } => write!(
                f,
                "`exponents` has length {found}, but needs length {count}: one for each quotient"
            ),
        }
    }
}

impl core::error::Error for BatchError {}
