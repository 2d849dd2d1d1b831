//! A digit string as a Verilog vector, addressed by position.
//!
//! Position j weighs β^−j. The last position is in the lowest bits, and the string reads as 0 at
//! every position that the vector does not hold.

use crate::code::Code;
use crate::module::Signal;
use crate::text::{joined, repeated};

/// The positions `first..=last` of a digit string.
#[derive(Clone, Debug)]
pub(crate) struct Digits {
    pub signal: Signal,
    pub first: isize,
    pub last: isize,
    /// The bits of a digit.
    pub bits: usize,
    /// The literal of the digit 0.
    zero: String,
}

impl Digits {
    /// The caller declares the signal.
    pub fn new(name: &str, first: isize, last: isize, code: &Code, zero: u8) -> Digits {
        Digits {
            signal: Signal::new(name, (last + 1 - first) as usize * code.bits),
            first,
            last,
            bits: code.bits,
            zero: code.literal(zero),
        }
    }

    /// `count` zeros, as a part for [`joined`].
    pub fn zeros(&self, count: isize) -> String {
        repeated(count.max(0) as usize, &self.zero)
    }

    /// The digits at the positions `first..=last`, with zeros where the string has none.
    pub fn between(&self, first: isize, last: isize) -> String {
        let (from, to) = (first.max(self.first), last.min(self.last));
        if from > to {
            return self.zeros(last + 1 - first);
        }
        let (low, count) = ((self.last - to) as usize, (to + 1 - from) as usize);
        let held = self.signal.part(low * self.bits, count * self.bits);
        joined([self.zeros(from - first), held, self.zeros(last - to)])
    }

    pub fn at(&self, position: isize) -> String {
        self.between(position, position)
    }

    /// The same vector, read as β times the value.
    pub fn shifted(&self) -> Digits {
        Digits {
            first: self.first - 1,
            last: self.last - 1,
            ..self.clone()
        }
    }
}
