//! Long fixed-point numbers as signed limbs, the form in which sums of products are quickest.
//!
//! A limb at *place* k weighs 2^(48k), and is at most 2^47 in magnitude. So a number needs no
//! separate sign, leaving out low limbs errs by less than one unit of the lowest that stays, and
//! very many products of two limbs add up in an `i128` with no carry.

use alloc::vec::Vec;
use core::ops::Range;

use dashu_int::ops::BitTest;
use dashu_int::{IBig, Sign, UBig, Word};

pub(crate) const LIMB_BITS: usize = 48;

/// The limbs that hold any integer of magnitude up to 2^`bits`.
pub(crate) fn limbs_for(bits: usize) -> usize {
    (bits + 2).div_ceil(LIMB_BITS)
}

/// The limb of `value`, and what it carries to the next place.
#[inline(always)]
pub(crate) fn split_limb(value: i128) -> (i64, i128) {
    const UNUSED_BITS: usize = 64 - LIMB_BITS;
    let limb = (value as i64) << UNUSED_BITS >> UNUSED_BITS;
    (limb, (value + (1 << (LIMB_BITS - 1))) >> LIMB_BITS)
}

/// The coordinates of a vector, each with limbs at the same places.
#[derive(Clone, Debug, Default)]
pub(crate) struct Limbs {
    /// The place of each coordinate's first limb.
    lowest: isize,
    /// The limbs in each coordinate.
    length: usize,
    coordinates: usize,
    /// One coordinate after another, the lowest limb first.
    limbs: Vec<i64>,
}

/// Some coordinates of [`Limbs`], perhaps without their lowest limbs.
#[derive(Clone, Copy, Debug)]
pub(crate) struct LimbsView<'a> {
    pub lowest: isize,
    pub length: usize,
    pub coordinates: usize,
    /// From the start of one coordinate to that of the next.
    stride: usize,
    limbs: &'a [i64],
}

impl Limbs {
    pub fn zero(coordinates: usize) -> Limbs {
        Limbs {
            coordinates,
            ..Limbs::default()
        }
    }

    /// `integers` times the weight of the place `lowest`.
    pub fn of_integers(integers: &[IBig], lowest: isize) -> Limbs {
        let bits = integers.iter().map(BitTest::bit_len).max().unwrap_or(0);
        Limbs::at_places(integers, lowest..lowest + limbs_for(bits) as isize)
    }

    /// The same, at `places` that are known to be enough.
    pub fn at_places(integers: &[IBig], places: Range<isize>) -> Limbs {
        let mut limbs = Limbs::default();
        limbs.reshape(integers.len(), places);
        for (coordinate, integer) in integers.iter().enumerate() {
            write_integer(integer, limbs.coordinate_mut(coordinate));
        }
        limbs
    }

    /// Makes room for a new value, and keeps the allocation. The limbs mean nothing until written.
    #[inline(always)]
    pub fn reshape(&mut self, coordinates: usize, places: Range<isize>) {
        (self.lowest, self.length, self.coordinates) = (places.start, places.len(), coordinates);
        if self.limbs.len() != coordinates * self.length {
            self.limbs.resize(coordinates * self.length, 0);
        }
    }

    /// Takes the value of `source`.
    pub fn assign(&mut self, source: LimbsView<'_>) {
        self.reshape(source.coordinates, source.places());
        for coordinate in 0..source.coordinates {
            self.coordinate_mut(coordinate)
                .copy_from_slice(source.coordinate(coordinate));
        }
    }

    #[inline(always)]
    pub fn coordinate_mut(&mut self, coordinate: usize) -> &mut [i64] {
        &mut self.limbs[coordinate * self.length..][..self.length]
    }

    /// One coordinate after another.
    #[inline(always)]
    pub fn all_mut(&mut self) -> &mut [i64] {
        &mut self.limbs
    }

    #[inline(always)]
    pub fn view(&self) -> LimbsView<'_> {
        LimbsView {
            lowest: self.lowest,
            length: self.length,
            coordinates: self.coordinates,
            stride: self.length,
            limbs: &self.limbs,
        }
    }
}

impl<'a> LimbsView<'a> {
    #[inline(always)]
    pub fn places(&self) -> Range<isize> {
        self.lowest..self.lowest + self.length as isize
    }

    #[inline(always)]
    pub fn coordinate(&self, coordinate: usize) -> &'a [i64] {
        &self.limbs[coordinate * self.stride..][..self.length]
    }

    /// Without the limbs below `place`.
    #[inline(always)]
    pub fn down_to(self, place: isize) -> Self {
        let dropped = (place - self.lowest).clamp(0, self.length as isize) as usize;
        LimbsView {
            lowest: self.lowest + dropped as isize,
            length: self.length - dropped,
            limbs: &self.limbs[dropped..],
            ..self
        }
    }

    /// One coordinate, in units of its lowest place.
    pub fn integer(&self, coordinate: usize) -> IBig {
        let limbs = self.coordinate(coordinate);
        let sign = limbs
            .iter()
            .rfind(|&&limb| limb != 0)
            .map_or(1, |limb| limb.signum());
        let mut words = Vec::with_capacity(limbs.len() * LIMB_BITS / Word::BITS as usize + 1);
        // The limbs so far, less the words given, are `rest` in units of the next word.
        let (mut rest, mut held) = (0i128, 0);
        for &limb in limbs {
            rest += i128::from(limb * sign) << held;
            held += LIMB_BITS as u32;
            while held >= Word::BITS {
                words.push(rest as Word);
                (rest, held) = (rest >> Word::BITS, held - Word::BITS);
            }
        }
        words.push(rest as Word);
        IBig::from_parts(Sign::from(sign < 0), UBig::from_words(&words))
    }
}

/// `limbs` must be enough for `integer`.
fn write_integer(integer: &IBig, limbs: &mut [i64]) {
    let (sign, words) = integer.as_sign_words();
    let sign = if sign == Sign::Negative { -1 } else { 1 };
    let mut words = words.iter();
    // The words so far, less the limbs given, are `rest` in units of the next limb.
    let (mut rest, mut held) = (0i128, 0);
    for limb in limbs {
        while held < LIMB_BITS as u32 {
            rest += i128::from(words.next().copied().unwrap_or(0)) << held;
            held += Word::BITS;
        }
        (*limb, rest) = split_limb(rest);
        (*limb, held) = (*limb * sign, held - LIMB_BITS as u32);
    }
}
