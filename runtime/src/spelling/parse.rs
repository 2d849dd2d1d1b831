//! Recursive descent over one expression, evaluating as it goes.
//!
//! It accepts what a spec accepts for a value, and refuses the same ambiguous forms.

use alloc::string::String;

use dashu_int::IBig;
use numsys_plan::{Notation, is_invisible, is_overbar, keyboard_form, superscript_digit};

use super::field::Exact;
use super::radicals::{RadicalRing, RingElement};
use super::{MAX_CHARACTERS, MAX_NESTING, SpellingError};
use crate::big::Fraction;

/// The value, and the ring that it lies in. `is_scientific` admits decimals such as `1e-5`.
pub(super) fn evaluate<'a>(
    notation: &'a Notation,
    text: &str,
    is_scientific: bool,
) -> Exact<(RingElement, RadicalRing<'a>)> {
    if text.chars().nth(MAX_CHARACTERS).is_some() {
        return Err(SpellingError::TooLarge);
    }
    let visible = text.chars().filter(|&c| !is_invisible(c));
    let text: String = visible.map(keyboard_form).collect();
    let mut parser = Parser {
        notation,
        ring: RadicalRing::new(notation),
        rest: &text,
        depth: 0,
        is_scientific,
    };
    let value = parser.sum()?;
    match parser.peek() {
        Some(character) => Err(SpellingError::Unexpected(character)),
        None => Ok((value, parser.ring)),
    }
}

struct Parser<'a, 'n> {
    notation: &'n Notation,
    ring: RadicalRing<'n>,
    /// What is unread. Space is skipped only together with the token that follows it.
    rest: &'a str,
    depth: usize,
    is_scientific: bool,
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

    fn unexpected(&self) -> SpellingError {
        (self.peek()).map_or(SpellingError::Unfinished, SpellingError::Unexpected)
    }

    fn nested(&mut self, part: fn(&mut Self) -> Exact<RingElement>) -> Exact<RingElement> {
        if self.depth == MAX_NESTING {
            return Err(SpellingError::TooLarge);
        }
        self.depth += 1;
        let value = part(self);
        self.depth -= 1;
        value
    }

    /// Any signs, then `part`.
    fn signed(&mut self, part: fn(&mut Self) -> Exact<RingElement>) -> Exact<RingElement> {
        let mut is_negative = false;
        loop {
            if self.eat("-") {
                is_negative = !is_negative;
            } else if !self.eat("+") {
                return part(self).map(|value| if is_negative { value.negated() } else { value });
            }
        }
    }

    fn sum(&mut self) -> Exact<RingElement> {
        let mut sum = self.signed(Self::product)?;
        while matches!(self.peek(), Some('+' | '-')) {
            let term = self.signed(Self::product)?;
            sum = self.ring.add(&sum, &term)?;
        }
        Ok(sum)
    }

    fn product(&mut self) -> Exact<RingElement> {
        let mut product = self.adjacent()?;
        loop {
            let factor = if self.eat("*") {
                self.signed(Self::adjacent)?
            } else if self.eat("/") {
                let divisor = self.signed(Self::power)?;
                if self.peek().is_some_and(starts_adjacent) {
                    return Err(SpellingError::Ambiguous);
                }
                self.ring.invert(&divisor)?
            } else {
                return Ok(product);
            };
            product = self.ring.multiply(&product, &factor)?;
        }
    }

    /// Factors with no operator between them, as in `2i√3`.
    fn adjacent(&mut self) -> Exact<RingElement> {
        let mut start = self.rest;
        let mut product = self.power()?;
        while let Some(next) = self.peek().filter(|&next| starts_adjacent(next)) {
            let left = start[..start.len() - self.rest.len()].trim_start();
            let is_spaced = self.rest.starts_with(char::is_whitespace);
            if starts_name(next) && is_doubtful_coefficient(left, is_spaced) {
                return Err(SpellingError::Ambiguous);
            }
            start = self.rest;
            let factor = self.power()?;
            product = self.ring.multiply(&product, &factor)?;
        }
        Ok(product)
    }

    fn power(&mut self) -> Exact<RingElement> {
        let base = self.radicand()?;
        self.raised(base)
    }

    /// `base` with any exponent that follows. `a^b^c` is a^(b^c).
    fn raised(&mut self, base: RingElement) -> Exact<RingElement> {
        let exponent = if self.eat("^") || self.eat("**") {
            self.nested(|this| this.signed(Self::power))?
        } else if self.peek().is_some_and(is_superscript) {
            self.nested(Self::superscript)?
        } else {
            return Ok(base);
        };
        self.ring.power(&base, &exponent)
    }

    fn superscript(&mut self) -> Exact<RingElement> {
        self.rest = self.rest.trim_start();
        let is_negative = !self.eat("⁺") && self.eat("⁻");
        let digits = self.take_while(|c| superscript_digit(c).is_some());
        let digits: String = digits.chars().filter_map(superscript_digit).collect();
        let value: IBig = digits.parse().map_err(|_| self.unexpected())?;
        self.raised(self.ring.integer(if is_negative { -value } else { value }))
    }

    fn radicand(&mut self) -> Exact<RingElement> {
        if self.eat("√") {
            let square = self.nested(|this| this.signed(Self::radicand))?;
            return self.ring.square_root(&square);
        }
        self.rest = self.rest.trim_start();
        match self.peek() {
            Some('(') => self.group(),
            Some('0'..='9' | '.') => self.number(),
            Some(first) if starts_name(first) => self.name(),
            _ => Err(self.unexpected()),
        }
    }

    fn group(&mut self) -> Exact<RingElement> {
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
        let value = (self.ring).scale(&self.ring.integer(numerator), &IBig::ONE, &denominator)?;
        let Some(exponent) = self.decimal_exponent() else {
            return Ok(value);
        };
        let [ten, exponent] = [10.into(), exponent].map(|n| self.ring.integer(n));
        self.ring
            .multiply(&value, &self.ring.power(&ten, &exponent)?)
    }

    /// The −5 of `1e-5`, unless the spec has a name that could start there.
    fn decimal_exponent(&mut self) -> Option<IBig> {
        let signed = self.rest.strip_prefix(['e', 'E'])?;
        let mut names = self.notation.names.iter();
        if !self.is_scientific || names.any(|known| self.rest.starts_with(&*known.name)) {
            return None;
        }
        let digits = signed.strip_prefix(['+', '-']).unwrap_or(signed);
        let rest = digits.trim_start_matches(|c: char| c.is_ascii_digit());
        let exponent = signed[..signed.len() - rest.len()].parse().ok()?;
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

    fn name(&mut self) -> Exact<RingElement> {
        let mut name = String::from(self.take_while(continues_name));
        if self.peek() == Some('(') && name.eq_ignore_ascii_case("sqrt") {
            let square = self.group()?;
            return self.ring.square_root(&square);
        }
        if self.peek() == Some('(') && name.eq_ignore_ascii_case("root") {
            name = self.root_call()?;
        }
        if name.eq_ignore_ascii_case("base") {
            return Ok(Fraction::read(&self.notation.base).into());
        }
        match self.notation.names.iter().find(|known| known.name == name) {
            Some(known) => Ok(Fraction::read(&known.value).into()),
            None if name.eq_ignore_ascii_case("i") => {
                self.ring.square_root(&self.ring.integer(IBig::NEG_ONE))
            }
            None => Err(SpellingError::UnknownName(name)),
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

/// Whether `left` before a name is more likely two digits, as in `1 w`, or a short root sign, as in
/// `√2i`, than a product.
fn is_doubtful_coefficient(left: &str, is_spaced: bool) -> bool {
    if !is_spaced {
        return left.starts_with('√') && left.ends_with(|c: char| c.is_ascii_digit());
    }
    let is_named = left.starts_with(starts_name) && !left.ends_with(')');
    matches!(left, "0" | "1") || (is_named && left != "i")
}

fn starts_adjacent(character: char) -> bool {
    matches!(character, '(' | '√') || starts_name(character)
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
    !(character.is_whitespace() || character == '√' || is_superscript(character))
}

fn is_superscript(character: char) -> bool {
    matches!(character, '⁻' | '⁺') || superscript_digit(character).is_some()
}
