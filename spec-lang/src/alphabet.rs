//! From the members of an alphabet to its digits, in the order written.

use std::collections::BTreeMap;

use numsys_algebra::{Element, IBig, RBig};

use crate::diagnostic::{Checked, Diagnostic, Failure, Findings, brief};
use crate::expression::{Expression, ExpressionKind, Sign};
use crate::limits::{MAX_DIGIT_CHARACTERS, MAX_DIGITS};
use crate::scope::{Scope, Value};
use crate::source::{Source, Span, Spanned};
use crate::syntax::{AlphabetSyntax, Member};

/// A digit before it is checked against the others.
pub(crate) struct WrittenDigit {
    pub value: Value,
    /// Its spelling as written, where that is fit to print.
    text: Option<String>,
    pub span: Span,
}

/// Distinct digits, in the scope's field as it stands.
pub(crate) struct Alphabet {
    pub values: Vec<Element>,
    pub texts: Vec<String>,
    pub indices: BTreeMap<Element, u8>,
    pub zero: u8,
}

/// Every digit that the members of `alphabet` stand for. Each member reports its own mistake.
pub(crate) fn evaluate(
    source: &Source,
    alphabet: &Spanned<AlphabetSyntax>,
    scope: &mut Scope,
    findings: &mut Findings,
) -> Option<Vec<WrittenDigit>> {
    let members = &alphabet.value.members;
    let (mut digits, mut is_whole) = (Vec::new(), true);
    for (index, member) in members.iter().enumerate() {
        let (span, added) = match member {
            Member::Values(choices) => (
                choices[0].span,
                choices
                    .iter()
                    .map(|choice| written(choice, scope))
                    .collect(),
            ),
            Member::Range(first, last) => (first.span.to(last.span), range(first, last, scope)),
            Member::Ellipsis(span) => (*span, ellipsis(members, index, *span, scope)),
        };
        match findings.keep(added) {
            Some(added) => digits.extend(added),
            None => is_whole = false,
        }
        if digits.len() > MAX_DIGITS {
            findings.push(too_many(span));
            return None;
        }
    }
    for member in members {
        if let Member::Values(choices) = member {
            findings.diagnostics.extend(lost_comma(source, &choices[0]));
        }
    }
    if alphabet.value.is_bracketed && members.len() == 2 {
        findings.keep(check_not_interval(&digits, alphabet.span))?;
    }
    is_whole.then_some(digits)
}

/// The note on a member such as `2 -1`, which is one digit and looks like two.
fn lost_comma(source: &Source, member: &Expression) -> Option<Diagnostic> {
    let ExpressionKind::Sum(terms) = &member.kind else {
        return None;
    };
    let [(_, first), (Sign::Minus, second)] = &terms[..] else {
        return None;
    };
    let between = source.slice(Span {
        start: first.span.end,
        end: second.span.start,
    });
    if !between.starts_with(char::is_whitespace) || between.ends_with(char::is_whitespace) {
        return None;
    }
    let quote = |span| brief(source.slice(span));
    let (first, second) = (quote(member.span.to(first.span)), quote(second.span));
    let note = Diagnostic::note(
        format!("`{}` is read as one digit", quote(member.span)),
        member.span,
    );
    Some(note.with_help(format!(
        "write `{first}, -{second}` for two, or `{first} - {second}` for one"
    )))
}

/// Refuses `[0, 2]`, which may be two digits or the ends of a range.
fn check_not_interval(digits: &[WrittenDigit], span: Span) -> Checked<()> {
    let integer = |digit: &WrittenDigit| digit.value.as_rational().filter(RBig::is_int);
    let ends: Vec<_> = digits.iter().map(integer).collect();
    match &ends[..] {
        [Some(first), Some(last)] if last - first > RBig::ONE => {
            let (first, last) = (brief(&first.to_string()), brief(&last.to_string()));
            let help = format!(
                "write `{first}..={last}` for the range, or `{{{first}, {last}}}` for two digits"
            );
            Err(
                Diagnostic::error(format!("`[{first}, {last}]` is ambiguous"), span)
                    .with_help(help)
                    .into(),
            )
        }
        _ => Ok(()),
    }
}

fn too_many(span: Span) -> Diagnostic {
    Diagnostic::error(
        format!("the alphabet has too many digits: the limit is {MAX_DIGITS}"),
        span,
    )
}

fn written(expression: &Expression, scope: &mut Scope) -> Checked<WrittenDigit> {
    let value = scope.value_as_digit(expression)?;
    let is_unfit =
        |part: &Expression| part.is_decimal() || matches!(part.kind, ExpressionKind::Root { .. });
    let text = match value.as_rational() {
        Some(rational) => Some(rational.to_string()),
        None => (!expression.any(&is_unfit)).then(|| expression.token()),
    };
    let span = expression.span;
    Ok(WrittenDigit { value, text, span })
}

fn integer(value: IBig, span: Span, scope: &Scope) -> WrittenDigit {
    WrittenDigit {
        text: Some(value.to_string()),
        value: scope.rational(&RBig::from(value)),
        span,
    }
}

/// `first`, `first + step` and so on, `count` in all.
fn steps(first: IBig, step: &IBig, count: IBig, span: Span) -> Checked<Vec<IBig>> {
    match usize::try_from(count) {
        Ok(count) if count <= MAX_DIGITS => Ok((0..count).map(|k| &first + step * k).collect()),
        _ => Err(too_many(span).into()),
    }
}

fn range(first: &Expression, last: &Expression, scope: &mut Scope) -> Checked<Vec<WrittenDigit>> {
    let span = first.span.to(last.span);
    let (first, last) = (end(first, scope)?, end(last, scope)?);
    if first > last {
        let help = format!("write `{}`", brief(&format!("{last}..={first}")));
        return Err(Diagnostic::error("this range is empty", span)
            .with_help(help)
            .into());
    }
    let count = last - &first + 1;
    let values = steps(first, &IBig::ONE, count, span)?;
    Ok(values
        .into_iter()
        .map(|value| integer(value, span, scope))
        .collect())
}

fn end(end: &Expression, scope: &mut Scope) -> Checked<IBig> {
    scope.integer(end, "the end of a range")
}

/// The integers strictly between the neighbours of `members[index]`, as in `{-2, ..., 2}` and
/// `{0, ±1, ..., ±6}`.
fn ellipsis(
    members: &[Member],
    index: usize,
    span: Span,
    scope: &mut Scope,
) -> Checked<Vec<WrittenDigit>> {
    let at = |offset: isize| match members.get(index.checked_add_signed(offset)?) {
        Some(Member::Values(choices)) => Some(choices.as_slice()),
        _ => None,
    };
    let misplaced = || -> Failure {
        Diagnostic::error("`...` must stand between two integers", span)
            .with_help("write it as in `{-2, ..., 2}` or `{0, ±1, ..., ±6}`")
            .into()
    };
    let (before, after) = at(-1).zip(at(1)).ok_or_else(misplaced)?;
    let mut signed = |choices| neighbour(choices, scope);
    let (first, last) = signed(before)?.zip(signed(after)?).ok_or_else(misplaced)?;
    if before.len() != after.len() {
        return Err(misplaced());
    }
    let (distance, step) = (&last - &first, (&last - &first).signum());
    let earlier = at(-2)
        .map(&mut signed)
        .transpose()?
        .flatten()
        .map(|earlier| &first - earlier);
    let later = at(2)
        .map(&mut signed)
        .transpose()?
        .flatten()
        .map(|later| later - &last);
    let suggests = |stride: &IBig| stride * &step > IBig::ONE && (&distance % stride).is_zero();
    if let Some(stride) = earlier.or(later).filter(suggests) {
        let stride = brief(&(stride * &step).to_string());
        let message = format!("`...` is ambiguous here: it may step by 1 or by {stride}");
        return Err(Diagnostic::error(message, span)
            .with_help("write out the digits, or write a range with `..=`")
            .into());
    }
    let count = (distance * &step - IBig::ONE).max(IBig::ZERO);
    let values = steps(first + &step, &step, count, span)?;
    let choices = values
        .into_iter()
        .flat_map(|value| [value.clone(), -value].into_iter().take(before.len()));
    Ok(choices.map(|value| integer(value, span, scope)).collect())
}

/// The integer n of a member `n` or `±n`.
fn neighbour(choices: &[Expression], scope: &mut Scope) -> Checked<Option<IBig>> {
    let values = choices
        .iter()
        .map(|choice| Ok(scope.value_as_digit(choice)?.as_rational()));
    let value = match values.collect::<Checked<Vec<_>>>()?.as_slice() {
        [Some(value)] => value.clone(),
        [Some(value), Some(opposite)] if *value == -opposite => value.clone(),
        _ => return Ok(None),
    };
    Ok(value.is_int().then(|| value.into_parts().0))
}

/// Checks that the digits are distinct, and hold 0 and another. The field must have its last form.
pub(crate) fn check(
    written: Spanned<&[WrittenDigit]>,
    scope: &Scope,
    show: &impl Fn(&Element) -> String,
    findings: &mut Findings,
) -> Option<Alphabet> {
    let (mut values, mut texts, mut indices) = (Vec::new(), Vec::<String>::new(), BTreeMap::new());
    let mut last_repeat = None;
    for digit in written.value {
        let value = scope.element(&digit.value);
        let text = digit.text.clone().unwrap_or_else(|| show(&value));
        if let Some(&earlier) = indices.get(&value) {
            if last_repeat.replace(digit.span) != Some(digit.span) {
                findings.push(repeat(&texts[usize::from(earlier)], &text, digit.span));
            }
            continue;
        }
        if text.chars().count() > MAX_DIGIT_CHARACTERS {
            let message = format!(
                "this digit is too long to print: the limit is {MAX_DIGIT_CHARACTERS} characters"
            );
            findings.push(Diagnostic::error(message, digit.span).with_help("name it with `let`"));
        }
        indices.insert(value.clone(), u8::try_from(values.len()).ok()?);
        values.push(value);
        texts.push(text);
    }
    let Some(&zero) = indices.get(&scope.field().zero()) else {
        let error = Diagnostic::error("the alphabet has no digit 0", written.span);
        findings.push(error.with_help("add the digit 0"));
        return None;
    };
    if values.len() == 1 {
        let error = Diagnostic::error("the alphabet has no digit other than 0", written.span);
        findings.push(error.with_help("add digits, as in `-1..=1`"));
        return None;
    }
    Some(Alphabet {
        values,
        texts,
        indices,
        zero,
    })
}

fn repeat(earlier: &str, text: &str, span: Span) -> Diagnostic {
    let (earlier, text) = (brief(earlier), brief(text));
    let message = if earlier == text {
        format!("the digit `{text}` is written twice")
    } else {
        format!("a digit is written twice: `{text}` equals `{earlier}`")
    };
    Diagnostic::error(message, span).with_help("remove one of the two")
}
