//! From what is pasted from LaTeX, Sage and Mathematica to plain expressions, in one pass.
//!
//! Nothing is refused here. What is not understood is left as it is, or becomes a backslash, and
//! no parser accepts that.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Range;

use super::numbers::split_numerals;
use super::vocabulary::{Function, greek_letter};
use crate::{is_invisible, keyboard_form};

const NOT_UNDERSTOOD: &str = "\\";

/// `text` without invisible characters, in keyboard form, and translated.
///
/// ```
/// use numsys_plan::reading::plain_text;
///
/// assert_eq!(plain_text(r"\frac{1+\sqrt{5}}{2} − Sqrt[5]"), "((1+√(5))/(2)) - Sqrt(5)");
/// ```
pub fn plain_text(text: &str) -> String {
    let visible = text.chars().filter(|&c| !is_invisible(c));
    let typed: String = visible.map(keyboard_form).collect();
    let mut plain = String::with_capacity(typed.len());
    translate_pasted(&typed, |character, _| plain.push(character));
    plain
}

/// Gives each character of the plain form of `text`, with the bytes that it stands for. `text` is
/// in keyboard form, and has no comments.
pub fn translate_pasted(text: &str, mut emit: impl FnMut(char, Range<usize>)) {
    let mut translator = Translator {
        text,
        rest: text,
        token_start: 0,
        emit: &mut emit,
        closers: Vec::new(),
        last: ' ',
        last_visible: ' ',
        has_paired_dollars: text.matches('$').count().is_multiple_of(2),
    };
    while translator.token().is_some() {}
}

/// What the end of an open bracket or brace becomes.
enum Closer {
    /// It stays as it is.
    Plain,
    /// The `]` of `Sqrt[5]`.
    Call,
    /// A `}` that is followed by a denominator.
    Numerator,
    /// A `}` that becomes this text.
    Argument(String),
}

struct Translator<'a> {
    text: &'a str,
    rest: &'a str,
    token_start: usize,
    emit: &'a mut dyn FnMut(char, Range<usize>),
    closers: Vec<Closer>,
    /// The last character given, and the last that is not space.
    last: char,
    last_visible: char,
    /// A lone `$` does not enclose mathematics: `$10` is sixteen to some.
    has_paired_dollars: bool,
}

impl<'a> Translator<'a> {
    fn offset(&self) -> usize {
        self.text.len() - self.rest.len()
    }

    fn put(&mut self, plain: &str) {
        let origin = self.token_start..self.offset();
        for character in plain.chars() {
            (self.emit)(character, origin.clone());
            self.last = character;
            if !character.is_whitespace() {
                self.last_visible = character;
            }
        }
    }

    /// A name, kept apart from any name beside it.
    fn put_name(&mut self, name: &str) {
        if self.last.is_alphabetic() {
            self.put(" ");
        }
        self.put(name);
        if self.rest.starts_with(char::is_alphabetic) {
            self.put(" ");
        }
    }

    fn take_character(&mut self) -> Option<&'a str> {
        let length = self.rest.chars().next()?.len_utf8();
        let character;
        (character, self.rest) = self.rest.split_at(length);
        Some(character)
    }

    /// `None` at the end of the text.
    fn token(&mut self) -> Option<()> {
        self.token_start = self.offset();
        match self.take_character()? {
            "\\" => self.command(),
            "$" if self.has_paired_dollars => self.put(" "),
            "{" => self.open_brace(),
            "[" if self.follows_function() => self.open("(", Closer::Call),
            "[" => self.open("[", Closer::Plain),
            "(" => self.open("(", Closer::Plain),
            closing @ (")" | "]" | "}") => self.close(closing),
            ";" => {
                self.closers.clear();
                self.put(";");
            }
            character => self.put(character),
        }
        Some(())
    }

    fn open(&mut self, opening: &str, closer: Closer) {
        self.put(opening);
        self.closers.push(closer);
    }

    fn follows_function(&self) -> bool {
        let before = &self.text[..self.token_start];
        let name = &before[before
            .trim_end_matches(|c: char| c.is_ascii_alphabetic())
            .len()..];
        name.eq_ignore_ascii_case("sqrt") || Function::named(name).is_some()
    }

    /// A brace is a spec's own, except in `x^{2}`, `ζ_{5}` and Sage's `{\left(…\right)}`.
    fn open_brace(&mut self) {
        let subscript = (self.last == '_').then(|| word_argument(&self.text[self.token_start..]));
        if let Some((word, rest)) = subscript.flatten() {
            self.rest = rest;
            self.put(word);
        } else if self.last_visible == '^'
            || (self.rest.starts_with("\\left(") && self.last_visible != '=')
        {
            self.open("(", Closer::Argument(")".into()));
        } else {
            self.open("{", Closer::Plain);
        }
    }

    fn close(&mut self, closing: &str) {
        match (self.closers.pop(), closing) {
            (Some(Closer::Call), "]") => self.put(")"),
            (Some(closer @ (Closer::Numerator | Closer::Argument(_))), "}") => {
                self.end_argument(closer)
            }
            (Some(Closer::Plain) | None, _) => self.put(closing),
            // The parenthesis that was given for the opening must not seem to be closed.
            (Some(_), _) => self.put(NOT_UNDERSTOOD),
        }
    }

    /// The argument of a command: a group in braces, or else one character or Greek letter.
    fn argument(&mut self, closer: Closer) {
        self.rest = self.rest.trim_start();
        if let Some(rest) = self.rest.strip_prefix('{') {
            self.rest = rest;
            self.closers.push(closer);
            return;
        }
        let single = match self.take_character() {
            Some("\\") => greek_letter(self.command_name()),
            character => character.filter(|text| text.chars().all(char::is_alphanumeric)),
        };
        self.put(single.unwrap_or(NOT_UNDERSTOOD));
        self.end_argument(closer);
    }

    fn end_argument(&mut self, closer: Closer) {
        match closer {
            Closer::Argument(closing) => self.put(&closing),
            _ => {
                self.put(")/(");
                self.argument(Closer::Argument("))".into()));
            }
        }
    }

    /// The letters after a backslash, or else one character.
    fn command_name(&mut self) -> &'a str {
        let rest = self
            .rest
            .trim_start_matches(|c: char| c.is_ascii_alphabetic());
        let name = &self.rest[..self.rest.len() - rest.len()];
        if name.is_empty() {
            return self.take_character().unwrap_or_default();
        }
        self.rest = rest;
        name
    }

    fn command(&mut self) {
        let after_backslash = self.rest;
        let name = self.command_name();
        if self.known_command(name).is_none() {
            self.rest = after_backslash;
            self.put(NOT_UNDERSTOOD);
        }
    }

    /// `None`, with nothing given, if the command is not understood.
    fn known_command(&mut self, name: &str) -> Option<()> {
        match name {
            "frac" | "dfrac" | "tfrac" | "cfrac" => self.fraction(),
            "sqrt" => self.root()?,
            "bar" | "overline" => self.barred()?,
            "mathrm" | "mathit" | "mathbf" | "text" | "operatorname" => {
                let word;
                (word, self.rest) = word_argument(self.rest)?;
                self.put_name(word);
            }
            "cos" | "sin" | "tan" | "exp" => {
                self.put_name(name);
                if let Some(rest) = self.rest.trim_start().strip_prefix('{') {
                    self.rest = rest;
                    self.open("(", Closer::Argument(")".into()));
                }
            }
            "[" if let Some((letter, rest)) = named_character(self.rest) => {
                self.rest = rest;
                self.put_name(letter);
            }
            "imath" => self.put_name("i"),
            "{" | "lbrace" => self.open("{", Closer::Plain),
            "}" | "rbrace" => self.close("}"),
            "left" | "right" | "big" | "bigl" | "bigr" | "Big" | "Bigl" | "Bigr" => {
                self.rest
                    .trim_start()
                    .strip_prefix(['(', ')', '[', ']', '\\'])?;
            }
            "," | ";" | ":" | "!" | " " | "quad" | "qquad" | "displaystyle" => self.put(" "),
            "(" | ")" | "[" | "]" => self.put(" "),
            "cdot" | "times" => self.put("*"),
            "div" => self.put("/"),
            "pm" => self.put("±"),
            "dots" | "ldots" | "cdots" => self.put("..."),
            "to" | "mapsto" | "rightarrow" => self.put("->"),
            _ => self.put_name(greek_letter(name)?),
        }
        Some(())
    }

    /// After a number, a fraction of two integers is given in a form that is refused as a mixed number.
    fn fraction(&mut self) {
        if self.last_visible.is_ascii_digit()
            && let Some((numerator, rest)) = numeral_argument(self.rest)
            && let Some((denominator, rest)) = numeral_argument(rest)
        {
            self.rest = rest;
            return self.put(&format!(" {numerator}/{denominator}"));
        }
        self.put("((");
        self.argument(Closer::Numerator);
    }

    fn root(&mut self) -> Option<()> {
        let mut index = "2";
        if let Some(inside) = self.rest.trim_start().strip_prefix('[') {
            let rest;
            (index, rest) = split_numerals(inside.trim_start());
            self.rest = rest.trim_start().strip_prefix(']')?;
        }
        let (opening, closing) = match index {
            "" => return None,
            "2" => ("√(", ")".into()),
            "3" => ("∛(", ")".into()),
            _ => ("((", format!(")^(1/{index}))")),
        };
        self.put(opening);
        self.argument(Closer::Argument(closing));
        Some(())
    }

    /// A bar negates a digit that stands alone. Beside other digits it may mark a period.
    fn barred(&mut self) -> Option<()> {
        let (numerals, rest) = numeral_argument(self.rest)?;
        if self.last_visible.is_alphanumeric() || matches!(self.last_visible, '.' | ')') {
            return None;
        }
        self.rest = rest;
        self.put(&format!("(-{numerals})"));
        Some(())
    }
}

/// The letters and numerals of `{word}`, and the rest.
fn word_argument(text: &str) -> Option<(&str, &str)> {
    let inside = text.trim_start().strip_prefix('{')?;
    let rest = inside.trim_start_matches(char::is_alphanumeric);
    let word = &inside[..inside.len() - rest.len()];
    rest.strip_prefix('}')
        .filter(|_| !word.is_empty())
        .map(|rest| (word, rest))
}

/// An argument that is an integer, as `{12}` or `1` is, and the rest.
fn numeral_argument(text: &str) -> Option<(&str, &str)> {
    let argument = word_argument(text).or(text.trim_start().split_at_checked(1));
    argument.filter(|(word, _)| word.bytes().all(|byte| byte.is_ascii_digit()))
}

/// The letter for the `Omega]` of Mathematica's `\[Omega]`, and the rest.
fn named_character(text: &str) -> Option<(&'static str, &str)> {
    let rest = text.trim_start_matches(|c: char| c.is_ascii_alphabetic());
    let name = text[..text.len() - rest.len()].to_ascii_lowercase();
    greek_letter(&name).zip(rest.strip_prefix(']'))
}
