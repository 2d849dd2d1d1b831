//! From an expression to a pipeline of on-line operators.
//!
//! A value as people write one, such as `0.2i`, `w^2` or `(2 - w)`, is converted to digits. Every
//! other operation runs on-line. Where the system cannot do that, a part with no digit string is
//! converted from its exact value instead, so that `1 - 0.25` works over {0, 1, 2}.

mod constant;

use numsys::__private::Loaded;
use numsys::{Error, Stream};
use numsys_plan::OperatorId;
use numsys_spec::{Diagnostic, Expression, ExpressionKind as Form, Factor, Sign, Source, Span};

use crate::failure::{Failure, Outcome};
use crate::spec::Compiled;
use constant::Constants;

/// The magnitude of an exponent whose power is computed on-line.
const MAX_POWER: u64 = 1_000_000;
const RAISE_LIMIT: &str = "if it is not 0, raise the limit with `--zero-limit`";

/// The `--zero-limit` option.
#[derive(Debug, clap::Args)]
pub struct ZeroLimit {
    /// Give up on a divisor that cannot be told from 0 after this many of its digits
    #[arg(long, value_name = "N", default_value_t = Stream::<Loaded>::DEFAULT_ZERO_LIMIT)]
    zero_limit: usize,
}

impl ZeroLimit {
    /// Fails, with the `cause`, once a divider has had this many pushes and has no exponent.
    pub fn check(&self, pushes: usize, cause: impl FnOnce() -> String) -> Outcome {
        match pushes < self.zero_limit {
            true => Ok(()),
            false => Err(Failure::input(cause()).with_help(RAISE_LIMIT)),
        }
    }
}

type Built = Result<Stream<Loaded>, Diagnostic>;

/// A stream whose exponent is known, so that no error can follow.
pub struct Operand {
    pub stream: Stream<Loaded>,
    pub exponent: i64,
}

/// The value of `text`, which messages call `name`.
pub fn read(
    compiled: &Compiled,
    system: &Loaded,
    (name, text): (&str, &str),
    limit: &ZeroLimit,
) -> Outcome<Operand> {
    let source = Source::new(name, text);
    let builder = Builder {
        compiled,
        system,
        source: &source,
        constants: Constants::new(&compiled.system, system),
        zero_limit: limit.zero_limit,
    };
    let operand = Expression::parse(&source).and_then(|expression| {
        let stream = builder.build(&expression, true)?;
        let exponent = stream
            .exponent()
            .map_err(|error| placed(&error, expression.span))?;
        Ok(Operand { stream, exponent })
    });
    operand.map_err(|error| Failure::at(&source, &error))
}

struct Builder<'a> {
    compiled: &'a Compiled,
    system: &'a Loaded,
    source: &'a Source,
    constants: Constants<'a>,
    zero_limit: usize,
}

/// Whether it has no digit string, `*` or `/`, apart from those under a root or in an exponent.
fn is_value(expression: &Expression) -> bool {
    match &expression.kind {
        Form::Digits(_) => false,
        Form::Sum(terms) => terms.iter().all(|(_, term)| is_value(term)),
        Form::Product(factors) => {
            let is_adjacent = factors[1..].iter().all(|(how, _)| *how == Factor::Adjacent);
            is_adjacent && factors.iter().all(|(_, factor)| is_value(factor))
        }
        Form::Power(base, _) => is_value(base),
        _ => true,
    }
}

fn placed(error: &Error, span: Span) -> Diagnostic {
    let diagnostic = Diagnostic::error(error.to_string(), span);
    match error {
        Error::ZeroLimit { .. } => diagnostic.with_help(RAISE_LIMIT),
        _ => diagnostic,
    }
}

impl Builder<'_> {
    /// The outermost sum is an operation even if its terms are values, unless it is in parentheses.
    fn build(&self, expression: &Expression, is_outermost: bool) -> Built {
        let is_sum = matches!(&expression.kind, Form::Sum(terms) if terms.len() > 1 && terms[terms.len() - 1].1.span.end == expression.span.end);
        let exactly = || {
            self.constants
                .stream(expression, self.source.slice(expression.span))
        };
        let on_line = || self.operation(expression);
        if is_value(expression) && !(is_outermost && is_sum) {
            // A value past the limits of exact arithmetic, such as 3^100000, may still be had.
            return exactly().or_else(|error| match on_line() {
                Some(built) if built.is_ok() || matches!(expression.kind, Form::Power(..)) => built,
                _ => Err(error),
            });
        }
        match on_line().unwrap_or_else(exactly) {
            Err(error) if !expression.has_digits() => exactly().or(Err(error)),
            built => built,
        }
    }

    /// `None` for a number, a name or a root.
    fn operation(&self, expression: &Expression) -> Option<Built> {
        Some(match &expression.kind {
            Form::Digits(inside) => self.digits(*inside),
            Form::Sum(terms) => self.sum(terms),
            Form::Product(factors) => self.product(factors),
            Form::Power(base, exponent) => self.power(base, exponent),
            _ => return None,
        })
    }

    fn digits(&self, inside: Span) -> Built {
        let text = format!("[{}]", self.source.slice(inside));
        self.system.parse_stream(&text).map_err(|error| {
            let place = |at: usize| (inside.start + at).saturating_sub(1);
            let range = match &error {
                Error::Parse(error) => error.span(),
                _ => 0..text.len(),
            };
            placed(
                &error,
                Span {
                    start: place(range.start),
                    end: place(range.end),
                },
            )
        })
    }

    fn sum(&self, terms: &[(Sign, Expression)]) -> Built {
        let (sign, first) = &terms[0];
        let mut sum = match sign {
            Sign::Plus => self.build(first, false)?,
            Sign::Minus => {
                let negated = self.system.negate(self.build(first, false)?);
                negated.map_err(|_| self.missing(OperatorId::SUBTRACT, first.span))?
            }
        };
        for (sign, term) in &terms[1..] {
            let kind = if *sign == Sign::Plus {
                OperatorId::ADD
            } else {
                OperatorId::SUBTRACT
            };
            sum = self.apply(kind, sum, self.build(term, false)?, term.span)?;
        }
        Ok(sum)
    }

    fn product(&self, factors: &[(Factor, Expression)]) -> Built {
        // Digit text has a form of its own for this, which takes any exponent.
        if let [(_, first), (_, last), rest @ ..] = factors
            && matches!(first.kind, Form::Digits(_))
            && let Ok(scaled) = self
                .system
                .parse_stream(self.source.slice(first.span.to(last.span)))
        {
            return self.times(scaled, rest);
        }
        self.times(self.build(&factors[0].1, false)?, &factors[1..])
    }

    fn times(&self, mut product: Stream<Loaded>, factors: &[(Factor, Expression)]) -> Built {
        for (how, factor) in factors {
            let operand = self.build(factor, false)?;
            product = match how {
                Factor::Over => self.divide(product, operand, factor)?,
                _ => self.apply(OperatorId::MULTIPLY, product, operand, factor.span)?,
            };
        }
        Ok(product)
    }

    /// The quotient is started at once, so that an error can point at its divisor.
    fn divide(&self, x: Stream<Loaded>, y: Stream<Loaded>, divisor: &Expression) -> Built {
        if !divisor.has_digits() && self.constants.is_zero(divisor) {
            return Err(placed(&Error::DivisionByZero, divisor.span));
        }
        let quotient = self.apply(OperatorId::DIVIDE, x, y, divisor.span)?;
        let quotient = quotient.with_zero_limit(self.zero_limit);
        quotient
            .exponent()
            .map_err(|error| placed(&error, divisor.span))?;
        Ok(quotient)
    }

    /// By squaring. A stream that is used twice is computed once.
    fn power(&self, base: &Expression, exponent: &Expression) -> Built {
        let Some(count) = self
            .constants
            .integer(exponent)?
            .filter(|n| n.unsigned_abs() <= MAX_POWER)
        else {
            let message =
                format!("an exponent must be an integer from -{MAX_POWER} to {MAX_POWER}");
            return Err(Diagnostic::error(message, exponent.span));
        };
        let (factor, size, span) = (self.build(base, false)?, count.unsigned_abs(), base.span);
        let one = || self.constants.one().map_err(|error| placed(&error, span));
        let Some(top) = size.checked_ilog2() else {
            return one();
        };
        let mut power = factor.clone();
        for bit in (0..top).rev() {
            power = self.apply(OperatorId::MULTIPLY, power.clone(), power, span)?;
            if size >> bit & 1 == 1 {
                power = self.apply(OperatorId::MULTIPLY, power, factor.clone(), span)?;
            }
        }
        match count < 0 {
            true => self.divide(one()?, power, base),
            false => Ok(power),
        }
    }

    fn apply(&self, kind: OperatorId, x: Stream<Loaded>, y: Stream<Loaded>, span: Span) -> Built {
        self.system
            .apply(kind, x, y)
            .map_err(|_| self.missing(kind, span))
    }

    fn missing(&self, kind: OperatorId, span: Span) -> Diagnostic {
        let refusal = self.compiled.derivation.operation(kind).err();
        let sentence = refusal.map(|refusal| refusal.sentence(&*numsys_plan::BUILT_IN[kind].noun));
        let error = Diagnostic::error(sentence.unwrap_or_default(), span);
        refusal
            .iter()
            .flat_map(|refusal| &refusal.help)
            .fold(error, Diagnostic::with_help)
    }
}
