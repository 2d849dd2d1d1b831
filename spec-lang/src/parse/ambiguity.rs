//! Refuses what has two readings, with the spelling of each.

use numsys_plan::reading::{doubtful_number, is_spaced_product};

use super::{Matched, Parsed, Production, next};
use crate::clean::CleanText;
use crate::diagnostic::Diagnostic;
use crate::limits::{MAX_DIAGNOSTICS, MAX_SIGN_CHOICES};
use crate::source::Span;

impl CleanText<'_> {
    /// Refuses `0.1(6)`, `1 1/2` and their like. Among an operator's operands, `1,000` is two.
    pub(super) fn check_number(
        &self,
        number: &Matched,
        is_in_spec: bool,
        is_operand: bool,
    ) -> Parsed<()> {
        if is_operand && self.text[number.as_span().end()..].starts_with(',') {
            return Ok(());
        }
        match self.doubt(number, is_in_spec) {
            Some(diagnostic) if diagnostic.is_error() => Err(diagnostic),
            _ => Ok(()),
        }
    }

    /// The notes on the numbers of a file that are read, but may not be what was meant.
    pub(super) fn notes_on_numbers(&self, file: Matched) -> Vec<Diagnostic> {
        let numbers = file
            .into_inner()
            .flatten()
            .filter(|part| part.as_rule() == Production::number);
        let doubts = numbers.filter_map(|number| self.doubt(&number, true));
        doubts
            .filter(|doubt| !doubt.is_error())
            .take(MAX_DIAGNOSTICS)
            .collect()
    }

    fn doubt(&self, number: &Matched, is_in_spec: bool) -> Option<Diagnostic> {
        let start = number.as_span().start();
        let doubt = doubtful_number(&self.text, start, is_in_spec)?;
        let span = self.span(start, start + doubt.length);
        let message = format!("`{}` {}", self.quote(span), doubt.fault);
        let diagnostic = match is_in_spec && doubt.is_kept_in_specs {
            true => Diagnostic::note(
                format!("{message}, and is read in the second way below"),
                span,
            ),
            false => Diagnostic::error(message, span),
        };
        Some(diagnostic.with_help(doubt.remedy))
    }

    /// The message for `1/2i`.
    pub(super) fn ambiguous_quotient(
        &self,
        product: Span,
        divisor: Span,
        rest: Span,
    ) -> Diagnostic {
        let quote = |span| self.quote(span);
        let dividend = quote(Span {
            start: product.start,
            end: divisor.start,
        });
        let (whole, both) = (product.to(rest), quote(divisor.to(rest)));
        let (divisor, rest) = (quote(divisor), quote(rest));
        Diagnostic::error(format!("`{}` is ambiguous", quote(whole)), whole).with_help(format!(
            "write `({dividend}{divisor})*{rest}` or `{dividend}({both})`"
        ))
    }

    /// Refuses a product that is more likely a lost `,` or `;`, a short root sign, or a repeating tail.
    pub(super) fn check_adjacent(&self, left: &Matched, right: &Matched) -> Parsed<()> {
        let before = &self.text[..right.as_span().start()];
        let first_part = |matched: &Matched| next(&mut matched.clone().into_inner()).as_rule();
        let is_name = first_part(right) == Production::name;
        let is_spaced = before.ends_with([' ', '\n']);
        let (left_span, right_span) = (self.place(left), self.place(right));
        let texts = || (self.quote(left_span), self.quote(right_span));
        let (left_text, right_text) = (left.as_str().trim_end(), right.as_str().trim_end());
        let is_no_coefficient = (matches!(left_text, "0" | "1")
            || first_part(left) == Production::name)
            && !is_spaced_product(left_text, right_text);
        if before.ends_with('\n') || (is_name && is_spaced && is_no_coefficient) {
            let (left, right) = texts();
            let message =
                format!("expected an operator, `,` or `;` between `{left}` and `{right}`");
            return Err(Diagnostic::error(message, right_span)
                .with_help(format!("for their product, write `{left}*{right}`")));
        }
        let ends_in_numeral = before.ends_with(|c: char| c.is_ascii_digit());
        let is_numeric_group = || {
            let is_numeric = |c: char| c.is_ascii_digit() || "(- )".contains(c);
            right_text.chars().all(is_numeric)
        };
        let help = match first_part(left) {
            Production::radical
                if (is_name || first_part(right) == Production::call) && ends_in_numeral =>
            {
                let (left, right) = texts();
                let (sign, radicand) = left.split_at(left.ceil_char_boundary(1));
                let sign = if sign == "√" { "sqrt" } else { sign };
                format!("write `{sign}({radicand})*{right}` or `{sign}({radicand}{right})`")
            }
            Production::digits if is_numeric_group() => {
                let (left, right) = texts();
                let inside = left.trim_end_matches(']');
                format!(
                    "write `{inside}{right}*]` for a repeating tail, or `{left}*{right}` for the product"
                )
            }
            _ => return Ok(()),
        };
        let span = left_span.to(right_span);
        Err(Diagnostic::error(format!("`{}` is ambiguous", self.quote(span)), span).with_help(help))
    }
}

pub(super) fn is_plus_then_minus(sign: &Matched) -> bool {
    sign.as_str().starts_with('+') && !sign.as_str().contains('/')
}

/// Refuses `±1 + i` and `1 + -i`, each of which has two readings as a member of a set.
pub(super) fn check_choices(clean: &CleanText, sum: &Matched, signs: &[Matched]) -> Parsed<()> {
    let Some(first) = signs.first() else {
        return Ok(());
    };
    let span = clean.place(sum);
    if signs.len() > MAX_SIGN_CHOICES {
        let message = format!("this has too many `±` signs: the limit is {MAX_SIGN_CHOICES}");
        return Err(Diagnostic::error(message, span));
    }
    let (sign, whole) = (clean.place(first), clean.quote(span));
    let before = clean.quote(Span {
        end: sign.start,
        ..span
    });
    let after = clean.quote(Span {
        start: sign.end,
        ..span
    });
    let terms = sum
        .clone()
        .into_inner()
        .filter(|p| p.as_rule() == Production::product);
    let is_spaced = is_plus_then_minus(first) && first.as_str().len() > 2;
    let follows_value = before.ends_with(|c: char| c.is_alphanumeric() || c == ')');
    let help = if signs.len() == 1 && before.is_empty() && terms.count() > 1 {
        format!(
            "write `{}({after})`, or `{after}, -{after}`",
            clean.quote(sign)
        )
    } else if is_spaced && follows_value {
        format!("write `{before} - {after}`, or `{before} + {after}, {before} - {after}`")
    } else {
        return Ok(());
    };
    Err(Diagnostic::error(format!("`{whole}` is ambiguous"), span).with_help(help))
}
