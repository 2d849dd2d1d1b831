//! The steps of × and ÷, on digit indices. Hardware is generated to give these very states.
//!
//! A step shifts the residual, adds one string to its tail without carry propagation, and folds the
//! few digits that land at positions up to L into its head. Select reads only heads.

use alloc::vec;
use alloc::vec::Vec;

use numsys_plan::Sign;
use numsys_plan::parallel::{Divide, Head, Multiply, ParallelPlan};

use super::string::DigitString;

/// W = `head`·β^−L + `tail`.
#[derive(Clone, Debug)]
pub struct Residual {
    /// The coordinates of Σ wⱼ·β^(L − j) over the positions j ≤ L.
    pub head: Vec<i64>,
    /// Inner digits, at the positions after L.
    pub tail: DigitString,
}

impl Residual {
    fn zero(plan: &ParallelPlan, head: &Head) -> Residual {
        Residual {
            head: vec![0; head.rank()],
            tail: DigitString::new(head.precision as isize + 1, Vec::new(), plan.zero),
        }
    }

    /// W ← βW + `addend`.
    fn shift_and_add(&mut self, plan: &ParallelPlan, head: &Head, addend: &DigitString) {
        let sum = self.tail.clone().shifted(1).run(&plan.add, addend);
        self.head = head.append(&self.head, plan.zero);
        let arrived = head.fold(sum.first(), |position| sum.at(position));
        self.add_to_head(Sign::Plus, &arrived);
        self.tail = sum.after(head.precision as isize);
    }

    /// A sum may wrap on the way: the head is proved to fit only when it is complete.
    fn add_to_head(&mut self, sign: Sign, value: &[i64]) {
        for (coordinate, part) in self.head.iter_mut().zip(value) {
            *coordinate = coordinate.wrapping_add(part.wrapping_mul(sign.times(1)));
        }
    }
}

/// A multiplication between two steps.
#[derive(Clone, Debug)]
pub struct Product {
    /// The residual that `selected` was chosen for.
    pub residual: Residual,
    /// The last digit given, which the next step subtracts.
    pub selected: u8,
    /// β^−δ·X.
    x: DigitString,
    /// β^−δ·Y.
    y: DigitString,
}

impl Product {
    /// The state before the first digit.
    pub fn new(plan: &ParallelPlan, multiply: &Multiply) -> Product {
        let empty = DigitString::new(multiply.delay as isize + 1, Vec::new(), plan.zero);
        Product {
            residual: Residual::zero(plan, &multiply.head),
            selected: plan.zero,
            x: empty.clone(),
            y: empty,
        }
    }

    /// W ← β(W − p) + β^−δ·(x·Y + y·X): a step without its Select.
    pub fn advance(&mut self, plan: &ParallelPlan, multiply: &Multiply, x: u8, y: u8) {
        let head = &multiply.head;
        self.x.push(x);
        let (x_times_ys, y_times_xs) = (self.y.times(&plan.times, x), self.x.times(&plan.times, y));
        let addend = x_times_ys.run(&plan.add, &y_times_xs);
        self.y.push(y);
        self.residual
            .add_to_head(Sign::Minus, &head.of_digit(self.selected, 0, plan.zero));
        self.residual.shift_and_add(plan, head, &addend);
    }

    /// A whole step.
    pub fn step(&mut self, plan: &ParallelPlan, multiply: &Multiply, x: u8, y: u8) -> u8 {
        self.advance(plan, multiply, x, y);
        let cell = multiply.estimate.apply(&self.residual.head);
        self.selected = multiply.select.digit(cell);
        self.selected
    }
}

/// A division by a normalised divisor, between two steps.
#[derive(Clone, Debug)]
pub struct Quotient {
    /// The residual that `selected` was chosen for.
    pub residual: Residual,
    /// The last digit given, which the next step subtracts.
    pub selected: u8,
    /// D.
    divisor: DigitString,
    /// β^−δ·Q.
    quotient: DigitString,
}

impl Quotient {
    /// The state before the first step, given the normalised divisor's first δ digits.
    pub fn new(plan: &ParallelPlan, divide: &Divide, leading: Vec<u8>) -> Quotient {
        Quotient {
            residual: Residual::zero(plan, &divide.head),
            selected: plan.zero,
            divisor: DigitString::new(1, leading, plan.zero),
            quotient: DigitString::new(divide.delay as isize + 1, Vec::new(), plan.zero),
        }
    }

    /// W ← β(W − q·D) + β^−δ·(n − d·Q): a step without its Select.
    pub fn advance(&mut self, plan: &ParallelPlan, divide: &Divide, n: u8, d: u8) {
        let (head, delay) = (&divide.head, divide.delay as isize);
        // The numerator's digit has the position δ, which lies either in the head or in the tail.
        let in_head = divide.delay <= head.precision;
        let mut arriving = self.quotient.times(&plan.negated_times, d);
        if !in_head {
            arriving = arriving.run(&plan.add, &DigitString::new(delay, vec![n], plan.zero));
        }
        let removed = self
            .divisor
            .times(&plan.negated_times, self.selected)
            .shifted(1);
        self.residual
            .shift_and_add(plan, head, &arriving.run(&plan.add, &removed));
        if in_head {
            self.residual
                .add_to_head(Sign::Plus, &head.of_digit(n, delay, plan.zero));
        }
        self.divisor.push(d);
    }

    /// A whole step.
    pub fn step(&mut self, plan: &ParallelPlan, divide: &Divide, n: u8, d: u8) -> u8 {
        self.advance(plan, divide, n, d);
        let divisor = divide.head.fold(1, |position| self.divisor.at(position));
        let cell = divide.cell(&self.residual.head, &divisor);
        self.selected = divide.select.digit(cell);
        self.quotient.push(self.selected);
        self.selected
    }
}
