//! The absolute value of a real stream.
//!
//! The first digits nearly always show the sign, and the result is then the stream or its negation.
//! Where they do not, as for x − x, the absolute value of each prefix is converted to digits. That
//! needs no sign, since it is as close to the result as the prefix is to the stream.

use core::cmp::Ordering;
use core::ops::ControlFlow::{self, Break, Continue};

use smallvec::smallvec;

use super::converted::{Converted, first_exponent};
use super::determined;
use super::node::{Demand, Link, Output, Progress, Source, Zeroness};
use super::start::negation;
use super::view::View;
use crate::Error;
use crate::convert::StreamConverter;

/// The digits in which the sign is sought.
const SIGN_DIGITS: usize = 64;

/// The source of the digits of |`operand`|, or what the operand lacks for that to be decided.
pub(super) fn start_magnitude(
    operand: &Link,
    output: &mut Output,
) -> Result<ControlFlow<Progress, Source>, Error> {
    let (arithmetic, known) = (operand.host.arithmetic(), operand.output());
    if known.exponent.is_none() {
        return Ok(Break(Progress::NeedsExponent(operand.clone())));
    }
    let digits = known.digits.get(known.leading_zeros..).unwrap_or_default();
    let prefix = &digits[..digits.len().min(SIGN_DIGITS)];
    let last_place = known.size().exponent - prefix.len() as i128;
    let sign = match known.zeroness {
        Zeroness::Zero => Some(Ordering::Equal),
        _ => arithmetic.order_of_prefixes(prefix, &[], last_place),
    };
    let source = match sign {
        Some(Ordering::Less) => negation(operand),
        Some(_) => Some(Source::View(View::shift(operand, 0))),
        None if prefix.len() < SIGN_DIGITS => {
            let demand = Demand {
                node: operand.clone(),
                count: known.leading_zeros + prefix.len() + 1,
            };
            return Ok(Break(Progress::NeedsDigits(smallvec![demand])));
        }
        None => None,
    };
    Ok(Continue(match source {
        Some(source) => source,
        None if arithmetic.plan.conversion.recurrence.is_none() => {
            determined::start(arithmetic, operand, true, output)?
        }
        None => {
            let converter = StreamConverter::of_magnitude(arithmetic, first_exponent(&known)?)?;
            Converted::start(arithmetic, operand, converter, output)
        }
    }))
}
