//! X and R where a square root starts from its first digits: X = Q and R = Q² − N.

use alloc::vec::Vec;
use core::ops::Range;

use numsys_plan::Pair;
use once_cell::race::OnceBox;

use super::constants::{Context, register};
use crate::big::{Accumulator, LIMB_BITS, Limbs, Matrix, Vector};

/// The digits of a root's origin, each string read as an integer.
#[derive(Clone, Copy)]
struct Strings<'a> {
    /// X.
    root: &'a [u8],
    /// What X is multiplied by in R. It is the same string, unless X has yet to reach its units.
    given: &'a [u8],
    radicand: &'a [u8],
}

/// X and R, each within 2 units of its last limb.
pub(super) struct RootOrigin {
    pub x: Limbs,
    pub r: Limbs,
}

impl Context<'_> {
    /// At the places of this level's operands.
    pub(super) fn root_origin(
        &self,
        rank: usize,
        root: &[u8],
        radicand: &[u8],
        accumulator: &mut Accumulator,
    ) -> RootOrigin {
        let strings = Strings {
            root,
            given: root,
            radicand,
        };
        let places = self.level(rank).places.operands.clone();
        let basis = &self.constants.divisor_bases[rank];
        self.root_values(strings, basis, places, accumulator)
    }

    /// X and R as registers, after a root has given the digits `given`, which lack `zeros` to reach its units.
    #[cold]
    pub fn root_registers(&self, given: &[u8], zeros: &[u8], radicand: &[u8]) -> [Pair; 2] {
        let root: Vec<u8> = [given, zeros].concat();
        let strings = Strings {
            root: &root,
            given,
            radicand,
        };
        let origin = self.root_values(strings, &OnceBox::new(), -1..1, &mut Accumulator::default());
        [origin.x, origin.r].map(|value| register(value.view()))
    }

    /// It works with one more limb at each end. X is below 2^40, so the upper one holds X², and the
    /// lower one X times the error of X.
    fn root_values(
        &self,
        strings: Strings<'_>,
        basis: &OnceBox<Matrix>,
        places: Range<isize>,
        accumulator: &mut Accumulator,
    ) -> RootOrigin {
        let (plane, wider) = (&self.numbers.plane, places.start - 1..places.end + 1);
        let mut limbs = Limbs::default();
        let mut read = |digits: &[u8]| -> Vector {
            self.read_integer(digits, basis, wider.clone(), accumulator, &mut limbs);
            (0..plane.degree())
                .map(|coordinate| limbs.view().integer(coordinate))
                .collect()
        };
        let x = read(strings.root);
        let square = match strings.given == strings.root {
            true => plane.mul(&x, &x),
            false => plane.mul(&x, &read(strings.given)),
        };
        let mut r = square.truncated(self.scaled_bits(wider.start));
        r -= &read(strings.radicand);
        let narrowed =
            |value: Vector| Limbs::at_places(&value.truncated(LIMB_BITS).0, places.clone());
        RootOrigin {
            x: narrowed(x),
            r: narrowed(r),
        }
    }
}
