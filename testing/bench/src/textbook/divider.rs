//! W ← β(W − q·D) + n − d·Q, with D taken before its new digit.
//!
//! The divisor is preprocessed by value: its first e digits are read as an integer, the head,
//! until that is large enough. D is the head followed by the other digits, so it carries the factor
//! β^δ of the delay, and the dividend runs e digits behind.

use std::collections::VecDeque;

use super::lattice::{Big, Numeration, Selector, Word, mul, rescale, view};
use crate::{Engine, Operation};

/// Dividend digits that can wait without a second allocation.
const USUAL_WAIT: usize = 32;

pub struct Divider<S> {
    head: Word,
    /// The dividend's digits that have not been used.
    waiting: VecDeque<u8>,
    exponent: Option<i64>,
    /// S.
    one: Big<S>,
    /// S·(W − q·D), S·D and S·Q.
    residual: Big<S>,
    divisor: Big<S>,
    quotient: Big<S>,
    scratch: Big<S>,
    /// The last digit has the weight β^`place` in `divisor` and `quotient`.
    place: usize,
    /// After the first block, the leading bits of D stay as they are.
    is_settled: bool,
    selector: Selector,
}

impl<S: Numeration> Divider<S> {
    fn read_head(&mut self, [c, d]: Word) {
        let [a, b] = mul::<S>(self.head, S::BASE);
        self.head = [a + c, b + d];
        if view::<S>(self.head).norm_sqr() >= S::HEAD * S::HEAD {
            self.exponent = Some(self.waiting.len() as i64);
            self.divisor
                .add_word(mul::<S>(self.head, S::POWER[S::BLOCK]));
        }
    }

    #[cold]
    fn next_block(&mut self) {
        let numbers = [
            &mut self.divisor,
            &mut self.residual,
            &mut self.quotient,
            &mut self.one,
        ];
        rescale(numbers, &mut self.scratch);
        (self.place, self.is_settled) = (S::BLOCK, true);
        self.selector = Selector::new(&self.divisor);
    }

    /// The bits allocated.
    #[cfg(test)]
    pub fn capacity(&self) -> usize {
        let numbers = [
            &self.one,
            &self.residual,
            &self.divisor,
            &self.quotient,
            &self.scratch,
        ];
        numbers.map(Big::capacity).iter().sum::<usize>() + 8 * self.waiting.capacity()
    }
}

impl<S: Numeration> Engine for Divider<S> {
    type Digit = u8;
    const OPERATION: Operation = Operation::DIVIDE;

    fn digit(index: u8) -> u8 {
        index
    }

    fn index(digit: u8) -> u8 {
        digit
    }

    fn start() -> Self {
        Self {
            head: [0, 0],
            waiting: VecDeque::with_capacity(USUAL_WAIT),
            exponent: None,
            one: Big::from_word(S::POWER[S::BLOCK]),
            residual: Big::zero(),
            divisor: Big::zero(),
            quotient: Big::zero(),
            scratch: Big::zero(),
            place: S::BLOCK,
            is_settled: false,
            selector: Selector::default(),
        }
    }

    #[inline]
    fn step(&mut self, n: u8, d: u8) -> Option<u8> {
        let d = S::DIGITS[usize::from(d)];
        self.waiting.push_back(n);
        if self.exponent.is_none() {
            self.read_head(d);
            return None;
        }
        if self.place == 0 {
            self.next_block();
        }
        self.place -= 1;
        let n = S::DIGITS[usize::from(self.waiting.pop_front()?)];
        let weight = S::POWER[self.place];
        self.residual.mul_base(&mut self.scratch);
        self.residual.add_product(n, &self.one);
        self.residual.sub_product(d, &self.quotient);
        self.divisor.add_word(mul::<S>(d, weight));
        if !self.is_settled {
            self.selector = Selector::new(&self.divisor);
        }
        let index = self.selector.select(&self.residual);
        let q = S::DIGITS[usize::from(index)];
        self.residual.sub_product(q, &self.divisor);
        self.quotient.add_word(mul::<S>(q, weight));
        Some(index)
    }

    fn scale(&self) -> Option<i64> {
        self.exponent
    }
}
