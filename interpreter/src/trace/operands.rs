//! The operands as an operator reads them: each is β^e × 0.x₁x₂…, and the e are left aside.

use super::wiring::Wiring;
use crate::approximation::Significant;
use crate::{Digit, Error, Operator, Source, Stream, System};

pub struct Operands {
    digits: Vec<Box<dyn Iterator<Item = Digit>>>,
    /// The e of each.
    pub exponents: Vec<i64>,
    /// How the operator's stages read them.
    pub wiring: Wiring,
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
        let wiring = Wiring::new(operator, &mut exponents)?;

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
            wiring,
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
