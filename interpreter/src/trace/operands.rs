//! The operands as an operator reads them: each is β^e × 0.x₁x₂…, and the e are left aside.

use numsys_plan::{OperandId, Term};

use crate::approximation::Significant;
use crate::{Digit, Error, ErrorKind, Operator, Source, Stream, System};

pub struct Operands {
    digits: Vec<Box<dyn Iterator<Item = Digit>>>,
    /// The e of each.
    pub exponents: Vec<i64>,
    /// What they add to the exponent of the result.
    pub scale: i128,
    /// The most digits of an operand that is a finite string.
    pub longest_written: usize,
}

impl Operands {
    pub fn evaluate(operator: &Operator, sources: &[Source]) -> Result<Operands, Error> {
        let system = operator.system();
        let streams = sources.iter().map(|source| significant(system, source));
        let streams = streams.collect::<Result<Vec<_>, _>>()?;
        let own_exponents = streams.iter().map(Stream::exponent);
        let mut exponents = own_exponents.collect::<Result<Vec<_>, _>>()?;
        let scale = align(operator, &mut exponents)?;

        let mut digits: Vec<Box<dyn Iterator<Item = Digit>>> = Vec::new();
        for (stream, exponent) in streams.iter().zip(&exponents) {
            let raised = exponent.abs_diff(stream.exponent()?);
            let zeros = std::iter::repeat_n(system.zero(), raised.try_into().unwrap_or(usize::MAX));
            digits.push(Box::new(zeros.chain(stream.digits()?)));
        }
        let numbers = sources
            .iter()
            .filter_map(|source| system.number(source.text()).ok());
        Ok(Operands {
            digits,
            exponents,
            scale,
            longest_written: numbers
                .map(|number| number.digits().len())
                .max()
                .unwrap_or(0),
        })
    }

    /// The next digit of each.
    pub fn next_row(&mut self) -> Vec<Digit> {
        let next = self.digits.iter_mut().map(|digits| digits.next());
        next.map(|digit| digit.expect("a stream never ends"))
            .collect()
    }
}

/// An operand, without the leading digits that a cancellation has left. Digit text stays as written,
/// since a trace is there to show what its zeros do.
fn significant(system: &System, source: &Source) -> Result<Stream, Error> {
    let stream = system.evaluate(source.clone())?;
    if source.text().contains('[') {
        return Ok(stream);
    }
    let found = Significant::find(&stream, 0, &mut || Ok(()))?;
    if found.has_reached_zero_limit {
        return Ok(stream);
    }
    let digits = found.stream.digits()?.skip(found.skipped);
    let exponent = found
        .stream
        .exponent()?
        .checked_sub_unsigned(found.skipped as u64);
    let exponent = exponent.ok_or_else(|| Error::of_runtime(numsys::Error::ExponentOverflow))?;
    Ok(system.stream_of_digits(digits, exponent))
}

/// Raises `exponents` until all terms of the operator have the same power of β, and gives the
/// power that the result then has. Zeros before an operand's digits make up for its rise.
fn align(operator: &Operator, exponents: &mut [i64]) -> Result<i128, Error> {
    let power = |term: &Term, exponents: &[i64]| -> i128 {
        term.factors
            .iter()
            .map(|factor| i128::from(exponents[factor.0]))
            .sum()
    };
    let terms = &operator.equation().polynomial().terms;
    let common = terms
        .iter()
        .map(|term| power(term, exponents))
        .max()
        .unwrap_or(0);
    for term in terms.iter() {
        let OperandId(first) = term.factors[0];
        let raised = i128::from(exponents[first]) + common - power(term, exponents);
        exponents[first] = i64::try_from(raised)
            .map_err(|_| Error::of_runtime(numsys::Error::ExponentOverflow))?;
    }
    if terms.iter().any(|term| power(term, exponents) != common) {
        let message = "the terms share an operand, and cannot be brought to one exponent";
        return Err(Error::new(ErrorKind::Argument, message));
    }
    let divisor = operator.equation().divisor();
    Ok(common - divisor.map_or(0, |divisor| i128::from(exponents[divisor.0])))
}
