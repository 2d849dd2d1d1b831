//! Digits that count: a stream without the leading digits that are 0, or that cancel.
//!
//! An operator removes those only within a bounded look-ahead. What it leaves is removed here, up to
//! the zero limit. Plain zeros are skipped. Digits that cancel are first made plain zeros, by
//! converting the stream to its own system, since conversion gives 0 for as long as its residual is small.
//!
//! Floating point only decides whether to go on. Every stream here has the value of the first.

use numsys_compiler::Normalisation;

use crate::{Error, Stream, System};

/// The bits to which the size of a stream is estimated.
const ESTIMATE_BITS: f64 = 24.0;
/// Covers the error of that estimate, so that a normalised string is never taken for a smaller one.
const ESTIMATE_SLACK: f64 = 0.99;
/// With no D_min to go by, later digits may cancel all but this share of the first.
const LEAST_SHARE: f64 = 0.25;
/// The digits in which zeros are first looked for. Each later look doubles them.
const FIRST_LOOK: usize = 16;

/// A stream, and how many of its first digits are 0 and do not count.
pub struct Significant {
    pub stream: Stream,
    pub skipped: usize,
    /// Whether they reached the zero limit, so that the digits after them may be 0 too.
    pub has_reached_zero_limit: bool,
}

impl Significant {
    /// It looks through at least `least` digits, even if the zero limit is lower. `on_look` is
    /// called before each look, and may stop the search.
    pub fn find(
        stream: &Stream,
        least: usize,
        on_look: &mut impl FnMut() -> Result<(), Error>,
    ) -> Result<Significant, Error> {
        stream.exponent()?;
        if stream.system.loaded().is_known_zero(&stream.inner) {
            return Ok(Significant {
                stream: stream.clone(),
                skipped: 0,
                has_reached_zero_limit: false,
            });
        }
        let limit = stream.system.zero_limit().max(least);
        let plain = Significant::after_zeros(stream.clone(), limit, on_look)?;
        // With no redundancy there are no other digits to take.
        match plain.has_reached_zero_limit || stream.system.is_conventional() || !plain.cancels()? {
            true => Ok(plain),
            false => Significant::after_zeros(rewritten(stream), limit, on_look),
        }
    }

    fn after_zeros(
        stream: Stream,
        limit: usize,
        on_look: &mut impl FnMut() -> Result<(), Error>,
    ) -> Result<Significant, Error> {
        let zero = stream.system.zero();
        let most = limit.saturating_add(1);
        let mut count = FIRST_LOOK.min(most);
        loop {
            on_look()?;
            let first = stream
                .prefix(count)?
                .digits()
                .position(|digit| digit != zero);
            if first.is_some() || count == most {
                return Ok(Significant {
                    stream,
                    skipped: first.unwrap_or(limit),
                    has_reached_zero_limit: first.is_none(),
                });
            }
            count = count.saturating_mul(2).min(most);
        }
    }

    /// Whether the digits after the zeros make a smaller fraction than a normalised string does.
    fn cancels(&self) -> Result<bool, Error> {
        let system = &self.stream.system;
        let (geometry, least) = (system.geometry(), least_normal_fraction(system));
        let bits = ESTIMATE_BITS + (geometry.d_max / least).log2();
        let count = (bits / geometry.modulus.low.log2()).ceil() as usize;
        let prefix = self.stream.prefix(self.skipped + count)?;
        let digits: Vec<_> = prefix.digits().skip(self.skipped).collect();
        let fraction = system.number_of_digits(&digits, 0)?.to_complex();
        Ok(fraction.re.hypot(fraction.im) < ESTIMATE_SLACK * least)
    }
}

/// The least modulus of a fraction 0.d₁d₂… whose digits all count.
fn least_normal_fraction(system: &System) -> f64 {
    let normalisation = system.derivation().normalisation.as_ref();
    if let Some(by_rules) = normalisation.and_then(Normalisation::preprocessing) {
        return by_rules.d_min;
    }
    let digits = system.alphabet().filter(|&digit| digit != system.zero());
    let moduli = digits
        .map(|digit| system.digit_value(digit))
        .map(|value| value.re.hypot(value.im));
    LEAST_SHARE * moduli.fold(f64::INFINITY, f64::min) / system.geometry().modulus.high
}

/// The same value, in the digits that conversion gives it.
fn rewritten(stream: &Stream) -> Stream {
    let system = &stream.system;
    system.stream(system.loaded().rewrite(&stream.inner))
}
