//! Recursive descent over one expression, evaluating as it goes.
//!
//! It accepts what a spec accepts for a value, and refuses the same ambiguous forms.

use alloc::format;
use alloc::string::String;

use dashu_int::IBig;
use numsys_plan::reading::{
    Function, decimal_exponent, doubtful_exponent, doubtful_number, is_euler, is_spaced_product,
    plain_text, radix_literal,
};
use numsys_plan::{Notation, is_overbar, superscript_digit};

use super::error::brief;
use super::field::Exact;
use super::quantity::Quantity;
use super::radicals::Roots;
use super::ring::{Ring, RingElement};
use super::{MAX_CHARACTERS, MAX_NESTING, Role, SpellingError};

/// Each with its index.
const ROOT_SIGNS: [(&str, u32); 3] = [("√", 2), ("∛", 3), ("∜", 4)];

/// The value, and the ring that it lies in.
pub(super) fn evaluate(notation: &Notation, text: &str, role: Role) -> Exact<(Quantity, Ring)> {
    if text.chars().nth(MAX_CHARACTERS).is_some() {
        return Err(SpellingError::TooLarge);
    }
    let text = plain_text(text);
    let mut parser = Parser {
        roots: Roots::new(notation),
        text: &text,
        rest: &text,
        depth: 0,
        role,
    };
    let value = parser.sum()?;
    match parser.peek() {
        Some(character) => Err(SpellingError::Unexpected(character)),
        None => Ok((value, parser.roots.ring)),
    }
}

struct Parser<'a, 'n> {
    roots: Roots<'n>,
    text: &'a str,
    /// What is unread. Space is skipped only together with the token that follows it.
    rest: &'a str,
    depth: usize,
    role: Role,
}

impl<'a> Parser<'a, '_> {
    fn peek(&self) -> Option<char> {
        self.rest.trim_start().chars().next()
    }

    fn eat(&mut self, token: &str) -> bool {
        let rest = self.rest.trim_start().strip_prefix(token);
        rest.inspect(|rest| self.rest = rest).is_some()
    }

    fn take_while(&mut self, belongs: impl Fn(char) -> bool) -> &'a str {
        let length = self.rest.find(|c| !belongs(c)).unwrap_or(self.rest.len());
        let taken;
        (taken, self.rest) = self.rest.split_at(length);
        taken
    }

    /// What has been read since `start` was unread.
    fn since(&self, start: &'a str) -> &'a str {
        start[..start.len() - self.rest.len()].trim()
    }

    fn unexpected(&self) -> SpellingError {
        (self.peek()).map_or(SpellingError::Unfinished, SpellingError::Unexpected)
    }

    fn nested(&mut self, part: fn(&mut Self) -> Exact<Quantity>) -> Exact<Quantity> {
        if self.depth == MAX_NESTING {
            return Err(SpellingError::TooLarge);
        }
        self.depth += 1;
        let value = part(self);
        self.depth -= 1;
        value
    }

    /// Any signs, then `part`.
    fn signed(&mut self, part: fn(&mut Self) -> Exact<Quantity>) -> Exact<Quantity> {
        let mut is_negative = false;
        loop {
            if self.eat("-") {
                is_negative = !is_negative;
            } else if !self.eat("+") {
                let value = part(self)?;
                return Ok(if is_negative {
                    value.negated(&self.roots.ring)
                } else {
                    value
                });
            }
        }
    }

    fn sum(&mut self) -> Exact<Quantity> {
        let mut sum = self.signed(Self::product)?;
        while matches!(self.peek(), Some('+' | '-')) {
            let term = self.signed(Self::product)?;
            sum = sum.plus(&term, &mut self.roots.ring)?;
        }
        Ok(sum)
    }

    fn product(&mut self) -> Exact<Quantity> {
        let start = self.rest;
        let mut product = self.adjacent()?;
        loop {
            let factor = if self.eat("*") {
                self.signed(Self::adjacent)?
            } else if self.eat("/") {
                let divisor_start = self.rest;
                let divisor = self.signed(Self::power)?;
                if self.peek().is_some_and(starts_adjacent) {
                    return Err(self.ambiguous_quotient(start, divisor_start));
                }
                divisor.inverse(&mut self.roots.ring)?
            } else {
                return Ok(product);
            };
            product = product.times(&factor, &mut self.roots.ring)?;
        }
    }

    /// The error for `1/2i`, when its `2` has been read.
    fn ambiguous_quotient(&mut self, start: &'a str, divisor_start: &'a str) -> SpellingError {
        let dividend = brief(&start[..start.len() - divisor_start.len()]);
        let (divisor, rest_start) = (brief(self.since(divisor_start)), self.rest);
        if let Err(error) = self.adjacent() {
            return error;
        }
        let (rest, both) = (
            brief(self.since(rest_start)),
            brief(self.since(divisor_start)),
        );
        SpellingError::ambiguous(
            self.since(start),
            format_args!("({dividend}{divisor})*{rest}"),
            format_args!("{dividend}({both})"),
        )
    }

    /// Factors with no operator between them, as in `2i√3`.
    fn adjacent(&mut self) -> Exact<Quantity> {
        let mut start = self.rest;
        let mut product = self.power()?;
        while self.peek().is_some_and(starts_adjacent) {
            let (left, is_spaced) = (
                self.since(start),
                self.rest.starts_with(char::is_whitespace),
            );
            start = self.rest;
            let factor = self.power()?;
            check_adjacent(left, self.since(start), is_spaced)?;
            product = product.times(&factor, &mut self.roots.ring)?;
        }
        Ok(product)
    }

    fn power(&mut self) -> Exact<Quantity> {
        let base = self.radicand()?;
        self.raised(base)
    }

    /// `base` with any exponent that follows. `a^b^c` is a^(b^c).
    fn raised(&mut self, base: Quantity) -> Exact<Quantity> {
        let exponent = if self.eat("^") || self.eat("**") {
            self.nested(|this| this.signed(Self::power))?
        } else if self.peek().is_some_and(is_superscript) {
            self.nested(Self::superscript)?
        } else {
            return Ok(base);
        };
        self.roots.power(base, exponent)
    }

    fn superscript(&mut self) -> Exact<Quantity> {
        self.rest = self.rest.trim_start();
        let is_negative = !self.eat("⁺") && self.eat("⁻");
        let digits = self.take_while(|c| superscript_digit(c).is_some());
        let digits: String = digits.chars().filter_map(superscript_digit).collect();
        let value: IBig = digits.parse().map_err(|_| self.unexpected())?;
        self.raised(
            self.roots
                .ring
                .integer(if is_negative { -value } else { value })
                .into(),
        )
    }

    fn radicand(&mut self) -> Exact<Quantity> {
        for (sign, index) in ROOT_SIGNS {
            if self.eat(sign) {
                let radicand = self.nested(|this| this.signed(Self::radicand))?;
                return self.roots.radical(radicand, index);
            }
        }
        self.rest = self.rest.trim_start();
        match self.peek() {
            Some('(') => self.group(),
            Some('0'..='9' | '.') => self.number().map(Quantity::from),
            Some(first) if starts_name(first) => self.name(),
            _ => Err(self.unexpected()),
        }
    }

    fn group(&mut self) -> Exact<Quantity> {
        self.eat("(");
        let value = self.nested(Self::sum)?;
        if self.eat(")") {
            Ok(value)
        } else {
            Err(self.unexpected())
        }
    }

    /// An integer or a decimal. A bar over an integer negates it.
    fn number(&mut self) -> Exact<RingElement> {
        if let Some(doubt) = doubtful_number(
            self.text,
            self.text.len() - self.rest.len(),
            self.role != Role::Value,
        ) {
            return Err(SpellingError::doubtful(&self.rest[..doubt.length], &doubt));
        }
        if let Some(integer) = self.radix_literal() {
            return self.roots.ring.rational(integer, &IBig::ONE);
        }
        let start = self.rest;
        let (mut digits, mut places) = (self.numeral(), 0);
        if let Some(fraction) = self.rest.strip_prefix('.') {
            self.rest = fraction;
            let fraction = self.numeral();
            if fraction.is_empty() {
                return Err(SpellingError::Unexpected('.'));
            }
            digits += &fraction;
            places = fraction.len();
        } else if let Some(rest) = self.rest.strip_prefix(is_overbar) {
            self.rest = rest;
            digits.insert(0, '-');
        }
        let numerator = digits.parse().map_err(|_| self.unexpected())?;
        let denominator = IBig::from(10).pow(places);
        let value = self.roots.ring.rational(numerator, &denominator)?;
        let Some(exponent) = self.decimal_exponent() else {
            let has_constant =
                self.role == Role::Value && is_euler("e", |name| self.roots.is_defined(name));
            let Some(doubt) =
                doubtful_exponent(self.since(start), self.rest).filter(|_| has_constant)
            else {
                return Ok(value);
            };
            self.rest = &self.rest[doubt.length..];
            return Err(SpellingError::doubtful(self.since(start), &doubt));
        };
        let ring = &self.roots.ring;
        let exponent = exponent.parse().map_err(|_| SpellingError::TooLarge)?;
        ring.multiply(&value, &ring.power(&ring.integer(10), exponent)?)
    }

    /// `0x1f`, unless the spec has a name `x1f`.
    fn radix_literal(&mut self) -> Option<IBig> {
        let after_zero = self.rest.strip_prefix('0')?;
        let rest = after_zero.trim_start_matches(continues_name);
        let word = &after_zero[..after_zero.len() - rest.len()];
        if self.role == Role::InDigitText || self.roots.is_defined(word) {
            return None;
        }
        let (radix, numerals) = radix_literal(word)?;
        self.rest = rest;
        IBig::from_str_radix(&numerals, radix).ok()
    }

    /// The `-5` of `1e-5`, unless the spec has a name that could start there.
    fn decimal_exponent(&mut self) -> Option<&'a str> {
        let (exponent, rest) = decimal_exponent(self.rest)?;
        let mut names = self.roots.notation.names.iter();
        if self.role == Role::InDigitText || names.any(|known| self.rest.starts_with(&*known.name))
        {
            return None;
        }
        self.rest = rest;
        Some(exponent)
    }

    /// Decimal digits, with single `_` between them.
    fn numeral(&mut self) -> String {
        let mut digits = String::from(self.take_while(|c| c.is_ascii_digit()));
        while let ([b'_', b'0'..=b'9', ..], false) = (self.rest.as_bytes(), digits.is_empty()) {
            self.rest = &self.rest[1..];
            digits += self.take_while(|c| c.is_ascii_digit());
        }
        digits
    }

    fn name(&mut self) -> Exact<Quantity> {
        let name = self.take_while(continues_name);
        // As a digit, `0e` is more likely hexadecimal than a multiple of the constant.
        let is_call = Function::called(name, self.rest).is_some();
        if self.role != Role::Value
            && !is_call
            && is_euler(name, |name| self.roots.is_defined(name))
        {
            return Err(SpellingError::UnknownName(name.into()));
        }
        if self.peek() == Some('(') && name.eq_ignore_ascii_case("sqrt") {
            let square = self.group()?;
            return self.roots.radical(square, 2);
        }
        if self.peek() == Some('(') && name.eq_ignore_ascii_case("root") {
            let call = self.root_call()?;
            return self.roots.named(&call);
        }
        match Function::called(name, self.rest) {
            Some((function, rest)) if !self.roots.is_defined(name) => {
                self.rest = rest;
                let argument = self.group()?;
                self.roots.call(function, argument)
            }
            _ => self.roots.named(name),
        }
    }

    /// The rest of a `root(…)`, in the form that [`Notation::names`] has it.
    fn root_call(&mut self) -> Exact<String> {
        let (mut call, mut open) = (String::from("root"), 0_usize);
        let mut characters = self.rest.trim_start().chars();
        while let Some(character) = characters.find(|c| !c.is_whitespace()) {
            call.push(character);
            open = open + usize::from(character == '(') - usize::from(character == ')');
            if open == 0 {
                self.rest = characters.as_str();
                return Ok(call);
            }
        }
        Err(SpellingError::Unfinished)
    }
}

/// Refuses a product that is more likely two digits, as in `1 w`, or a short root sign, as in `√2i`.
fn check_adjacent(left: &str, right: &str, is_spaced: bool) -> Exact<()> {
    let is_name = |text: &str| text.starts_with(starts_name) && !text.ends_with(')');
    if is_spaced {
        let is_no_coefficient = matches!(left, "0" | "1") || is_name(left);
        if is_no_coefficient && is_name(right) && !is_spaced_product(left, right) {
            let (left, right) = (brief(left), brief(right));
            let (product, digits) = (
                format_args!("{left}*{right}"),
                format_args!("[{left} {right}]"),
            );
            return Err(SpellingError::ambiguous(
                &format!("{left} {right}"),
                product,
                digits,
            ));
        }
    } else if let Some(radicand) = left.strip_prefix(is_root_sign)
        && radicand.ends_with(|c: char| c.is_ascii_digit())
        && right.starts_with(starts_name)
    {
        let sign = left[..left.len() - radicand.len()].replace('√', "sqrt");
        let (radicand, right) = (brief(radicand), brief(right));
        return Err(SpellingError::ambiguous(
            &format!("{left}{right}"),
            format_args!("{sign}({radicand})*{right}"),
            format_args!("{sign}({radicand}{right})"),
        ));
    }
    Ok(())
}

fn is_root_sign(character: char) -> bool {
    ROOT_SIGNS
        .iter()
        .any(|(sign, _)| sign.starts_with(character))
}

fn starts_adjacent(character: char) -> bool {
    character == '(' || is_root_sign(character) || starts_name(character)
}

fn starts_name(character: char) -> bool {
    character == '_' || character.is_alphabetic()
}

/// Any character beyond ASCII with no other use may be in a name, which is unknown if the spec could
/// not have it.
fn continues_name(character: char) -> bool {
    if character.is_ascii() {
        return character == '_' || character.is_ascii_alphanumeric();
    }
    !(character.is_whitespace() || is_root_sign(character) || is_superscript(character))
}

fn is_superscript(character: char) -> bool {
    matches!(character, '⁻' | '⁺') || superscript_digit(character).is_some()
}
