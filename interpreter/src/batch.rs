//! One operator on many sets of short operands.

use numsys::__private::DigitIndex;
use numsys::__private::batch::{Path, divide, multiply};
use numsys_plan::OperatorId;

use crate::{Digit, Error, ErrorKind, Operator};

/// The results of [`Operator::batch`], each β^e × 0.r₁r₂….
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Batch {
    /// The digits of each result, one result after another.
    pub digits: Vec<Digit>,
    /// The e of each. It is `None`, and the digits are 0, where there is no result, as for a divisor of 0.
    pub exponents: Vec<Option<i64>>,
}

impl Operator {
    /// Runs the operator on many sets of operands, × and ÷ in vector lanes where they can.
    ///
    /// There is a slice for each operand, with fractions of `length` digits, one after another. A
    /// result has the first `length` digits that [`Running::push`](crate::Running::push) gives for
    /// its operands, followed by zeros.
    ///
    /// ```
    /// use numsys_interpreter::System;
    ///
    /// let decimal = System::parse("system Decimal { base = 10; alphabet = -6..=6; }")?;
    /// let digits = |text: &str| Vec::from_iter(text.split(' ').flat_map(|d| decimal.digit(d)));
    /// // 0.25 × 0.4 = 10 × 0.010, and 0.3 × 0.3 = 10 × 0.01(−1).
    /// let (x, y) = (digits("2 5 0 3 0 0"), digits("4 0 0 3 0 0"));
    /// let products = decimal.operator("mul")?.batch(3, &[&x, &y])?;
    /// assert_eq!(products.digits, digits("0 1 0 0 1 -1"));
    /// assert_eq!(products.exponents, [Some(1); 2]);
    /// # Ok::<(), numsys_interpreter::Error>(())
    /// ```
    ///
    /// # Errors
    /// If `length` is 0, the slices are too few or too many, they do not all hold the same whole
    /// count of fractions, or a digit is not in the alphabet.
    pub fn batch(&self, length: usize, operands: &[&[Digit]]) -> Result<Batch, Error> {
        self.check_arity(operands.len())?;
        let total = operands.first().map_or(0, |digits| digits.len());
        if length == 0
            || operands.iter().any(|digits| digits.len() != total)
            || !total.is_multiple_of(length)
        {
            let message = format!(
                "each operand needs the same whole count of fractions of {length} digits, and a fraction at least one digit"
            );
            return Err(Error::new(ErrorKind::Argument, message));
        }
        operands
            .iter()
            .try_for_each(|digits| self.system.check_digits(digits))?;
        Ok(match self.id {
            OperatorId::MULTIPLY | OperatorId::DIVIDE => self.in_lanes(length, operands),
            _ => self.one_by_one(length, operands),
        })
    }

    fn in_lanes(&self, length: usize, operands: &[&[Digit]]) -> Batch {
        let indices =
            |at: usize| Vec::from_iter(operands[at].iter().map(|digit| DigitIndex(digit.0)));
        let (x, y, system) = (indices(0), indices(1), self.system.loaded());
        let mut results = x.clone();
        let mut exponents = vec![Some(self.delay() as i64); x.len() / length];
        let outcome = match self.id {
            OperatorId::MULTIPLY => multiply(system, Path::best(), length, &x, &y, &mut results),
            _ => divide(
                system,
                Path::best(),
                length,
                &x,
                &y,
                &mut results,
                &mut exponents,
            ),
        };
        outcome.expect("the lengths were checked");
        let digits = results.into_iter().map(|index| Digit(index.0)).collect();
        Batch { digits, exponents }
    }

    fn one_by_one(&self, length: usize, operands: &[&[Digit]]) -> Batch {
        let (mut digits, mut exponents) = (Vec::new(), Vec::new());
        for start in (0..operands[0].len()).step_by(length) {
            let fractions: Vec<_> = operands.iter().map(|all| &all[start..][..length]).collect();
            let exponent = self.append_result(&fractions, &mut digits).ok();
            if exponent.is_none() {
                digits.truncate(start);
                digits.resize(start + length, self.system.zero());
            }
            exponents.push(exponent);
        }
        Batch { digits, exponents }
    }

    /// Gives the result's exponent.
    fn append_result(&self, fractions: &[&[Digit]], digits: &mut Vec<Digit>) -> Result<i64, Error> {
        let (mut running, end) = (self.start(), digits.len() + fractions[0].len());
        let (zero, mut row) = (self.system.zero(), Vec::new());
        while digits.len() < end {
            let place = running.pushes();
            row.clear();
            row.extend(fractions.iter().map(|all| all.get(place).unwrap_or(&zero)));
            digits.extend(running.push(&row)?);
        }
        running.exponent()
    }
}
