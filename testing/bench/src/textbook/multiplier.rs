//! W ← β(W − p) + (x·Y + y·X)/β^δ, with X taken after its new digit and Y before.

use super::lattice::{Big, Numeration, Selector, mul, rescale};
use crate::{Engine, Operation};

pub struct Multiplier<S> {
    /// S·β^δ.
    one: Big<S>,
    /// `one`·(W − p).
    residual: Big<S>,
    /// S·X and S·Y.
    x: Big<S>,
    y: Big<S>,
    scratch: Big<S>,
    /// The last digit read has the weight β^`place` in `x` and `y`.
    place: usize,
    selector: Selector,
}

impl<S: Numeration> Multiplier<S> {
    #[cold]
    fn next_block(&mut self) {
        let numbers = [&mut self.one, &mut self.residual, &mut self.x, &mut self.y];
        rescale(numbers, &mut self.scratch);
        self.place = S::BLOCK;
        self.selector = Selector::new(&self.one);
    }

    /// The bits allocated.
    #[cfg(test)]
    pub fn capacity(&self) -> usize {
        let numbers = [&self.one, &self.residual, &self.x, &self.y, &self.scratch];
        numbers.map(Big::capacity).iter().sum()
    }
}

impl<S: Numeration> Engine for Multiplier<S> {
    type Digit = u8;
    const OPERATION: Operation = Operation::MULTIPLY;

    fn digit(index: u8) -> u8 {
        index
    }

    fn index(digit: u8) -> u8 {
        digit
    }

    fn start() -> Self {
        let one = Big::from_word(const { mul::<S>(S::POWER[S::BLOCK], S::POWER[S::DELAY]) });
        Self {
            selector: Selector::new(&one),
            one,
            residual: Big::zero(),
            x: Big::zero(),
            y: Big::zero(),
            scratch: Big::zero(),
            place: S::BLOCK,
        }
    }

    #[inline]
    fn step(&mut self, x: u8, y: u8) -> Option<u8> {
        if self.place == 0 {
            self.next_block();
        }
        self.place -= 1;
        let (x, y) = (S::DIGITS[usize::from(x)], S::DIGITS[usize::from(y)]);
        let weight = S::POWER[self.place];
        self.residual.mul_base(&mut self.scratch);
        self.residual.add_product(x, &self.y);
        self.x.add_word(mul::<S>(x, weight));
        self.residual.add_product(y, &self.x);
        self.y.add_word(mul::<S>(y, weight));
        let p = self.selector.select(&self.residual);
        self.residual
            .sub_product(S::DIGITS[usize::from(p)], &self.one);
        Some(p)
    }

    fn scale(&self) -> Option<i64> {
        Some(S::DELAY as i64)
    }
}
