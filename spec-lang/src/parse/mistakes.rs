//! The wording of mistakes of syntax, from the marks that the grammar leaves.

use numsys_plan::BUILT_IN;
use pest::Parser;

use super::grammar::Grammar;
use super::{Matched, Parsed, Production};
use crate::clean::CleanText;
use crate::diagnostic::{Diagnostic, closest};
use crate::source::{Span, Spanned};

pub(super) const EXAMPLE: &str =
    "a system is written `system Binary { base = 2; alphabet = -1..=1; }`";

/// The keywords that start a statement, apart from the names of operators.
pub(crate) const STATEMENTS: [&str; 7] = [
    "let", "base", "alphabet", "rule", "zero", "rules", "operator",
];

pub(super) fn starts_statement(text: &str) -> bool {
    Grammar::parse(Production::statement_start, text).is_ok()
}

impl CleanText<'_> {
    /// The match itself, unless it marks a mistake.
    pub(super) fn unless_mistake<'a>(&self, matched: Matched<'a>) -> Parsed<Matched<'a>> {
        let expected = |what| self.expected(what, &matched);
        let found = || self.token_at(matched.as_span().start()).value;
        Err(match matched.as_rule() {
            Production::no_semicolon => Diagnostic::error(
                "a `;` is missing at the end of this statement",
                self.place(&matched),
            ),
            Production::no_name => expected("a name"),
            Production::no_operands => expected("the operands, between parentheses"),
            Production::no_close_operands => expected("`,` or `)`"),
            Production::no_equals => expected("`=`"),
            Production::no_none => expected("`none`")
                .with_help("write `rules = none;`, or each rule as `rule [1, -1] -> [0, 1];`"),
            Production::no_arrow => expected("`->`"),
            Production::no_operand if found() == "[" => expected("a value")
                .with_help("a digit string ends with `]`, and holds no other square bracket"),
            Production::no_operand => expected("a value"),
            Production::no_open_brace => expected("`{`"),
            Production::header_junk => {
                expected("`{`").with_help("a system's name is one word of letters, digits and `_`")
            }
            Production::no_open_bracket => expected("a word such as `[1, -1]`"),
            Production::no_close_bracket => expected("`,` or `]`"),
            Production::no_close_parenthesis | Production::further
                if self.is_at_comma(matched.as_span().start()) =>
            {
                expected("`)`").with_help(
                    "a decimal has a point, and a root is chosen as in `root(x^2 - 2, near -1.4)`",
                )
            }
            Production::no_close_parenthesis => expected("`)`"),
            Production::set_junk => expected("`,` or `}`"),
            Production::junk if self.is_decimal_comma(matched.as_span().start()) => {
                expected("`;`").with_help("write a decimal with a point, as in `1.5`")
            }
            Production::junk => expected("`;`"),
            _ => return Ok(matched),
        })
    }

    fn is_at_comma(&self, offset: usize) -> bool {
        self.text[..offset].trim_end().ends_with(',') || self.token_at(offset).value == ","
    }

    fn is_decimal_comma(&self, offset: usize) -> bool {
        let around = self
            .text
            .as_bytes()
            .get(offset.saturating_sub(1)..offset + 2);
        matches!(around, Some([b'0'..=b'9', b',', b'0'..=b'9']))
    }

    /// The word, number or single character at `offset`, or after the space there.
    pub(super) fn token_at(&self, offset: usize) -> Spanned<&str> {
        let rest = self.text[offset..].trim_start();
        let start = self.text.len() - rest.len();
        let length = match rest.find(|c: char| !c.is_alphanumeric() && c != '_') {
            Some(0) => rest.ceil_char_boundary(1),
            length => length.unwrap_or(rest.len()),
        };
        Spanned {
            value: &rest[..length],
            span: self.span(start, start + length),
        }
    }

    /// Says that `what` should stand where `matched` starts.
    pub(super) fn expected(&self, what: &str, matched: &Matched) -> Diagnostic {
        let token = self.token_at(matched.as_span().start());
        let written = self.source.slice(token.span).chars().next();
        let found = match written {
            None => "the end of the text".to_owned(),
            Some(c) if c.is_control() => format!("the control character U+{:04X}", u32::from(c)),
            Some(c) if c.is_ascii() || c.is_alphanumeric() => {
                format!("`{}`", self.quote(token.span))
            }
            Some(c) => format!("`{c}` (U+{:04X})", u32::from(c)),
        };
        let error = Diagnostic::error(format!("expected {what}, found {found}"), token.span);
        let before = self.text[..matched.as_span().start()].trim_end();
        match token.value {
            _ if before.ends_with("sqrt") => error.with_help("write it as in `sqrt(5)`"),
            _ if token
                .value
                .starts_with(|c| matches!(c, '¼'..='¾' | '⅐'..='⅞')) =>
            {
                error.with_help("write a fraction as in `1/2`")
            }
            "∪" => error.with_help("write one set, which may hold ranges: `{-1..=1, i, -i}`"),
            "\\" => error.with_help(
 "of LaTeX, `\\frac{1}{2}`, `\\sqrt{5}`, `\\cdot` and Greek letters are read; write the rest as in `(1 + sqrt(5))/2`"),
 "$" => error.with_help("remove it; a hexadecimal number is written as in `0x1f`"),
 "°" => error.with_help("write an angle in radians, as in `cos(72*pi/180)`"),
            "%" if before.ends_with(|c: char| c.is_ascii_digit()) => error.with_help("write a percentage as in `5/100`"),
 "%" => error.with_help("a comment starts with `//` or `#`"),
            "\"" | "'" | "“" | "‘" => error.with_help("names and values take no quotes"),
            "∓" => error.with_help("write out both digits"),
            "\u{FFFD}" => error.with_help("a character was lost in saving: save the file as UTF-8"),
            _ => error,
        }
    }

    pub(super) fn unclosed(&self, opener: &str, opened: Span, end: Span) -> Diagnostic {
        let (line, _) = self.source.line_and_column(opened.start);
        let message = format!("a `}}` is missing: `{opener}` on line {line} is never closed");
        Diagnostic::error(message, end)
    }

    /// Text outside every system.
    pub(super) fn stray(&self, matched: &Matched) -> Diagnostic {
        let error = self.expected("`system`", matched);
        if matched.as_str().starts_with('}') {
            error.with_help("this `}` closes nothing")
        } else if starts_statement(matched.as_str()) {
            error.with_help("a statement belongs between the braces of `system Name { … }`")
        } else {
            error.with_help(EXAMPLE)
        }
    }

    /// `operators` are the names that can have a block.
    pub(super) fn unknown_statement(&self, matched: &Matched, operators: &[String]) -> Diagnostic {
        let token = self.token_at(matched.as_span().start());
        if !token.value.starts_with(char::is_alphabetic) {
            return self.expected("a statement", matched);
        }
        let word = self.quote(token.span);
        let rest = matched
            .as_str()
            .get(token.value.len()..)
            .unwrap_or_default();
        let lower_case = token.value.to_lowercase();
        if operators
            .iter()
            .any(|name| name.eq_ignore_ascii_case(&lower_case))
        {
            let message = format!("expected a block of settings after `{word}`");
            return Diagnostic::error(message, token.span)
                .with_help(format!("write it as in `{word} {{ delay = 5; }}`"));
        }
        let keywords = || {
            STATEMENTS
                .into_iter()
                .chain(operators.iter().map(String::as_str))
        };
        let all = BUILT_IN;
        let mut built_in = all.values.iter();
        let meant = match lower_case.as_str() {
            "radix" | "β" | "beta" => Some("base"),
            "digits" | "𝒜" => Some("alphabet"),
            "op" | "fn" | "def" | "function" | "operation" => Some("operator"),
            word => match built_in.find(|known| known.abbreviation == word || known.noun == word) {
                Some(operator) => Some(&*operator.keyword),
                None => closest(word, keywords()),
            },
        };
        let help = match meant {
            Some(keyword) => format!("did you mean `{keyword}`?"),
            None if closest(&word, crate::settings::NAMES).is_some() => {
                format!("a setting belongs in a block, as in `multiply {{ {word} = 5; }}`")
            }
            None if rest.trim_start().starts_with('=') => {
                format!("to name a value, write `let {word} = …;`")
            }
            None if rest.trim_start().starts_with('(') => super::declarations::EXAMPLE.to_owned(),
            None => format!(
                "a statement starts with one of: {}",
                Vec::from_iter(keywords()).join(", ")
            ),
        };
        Diagnostic::error(format!("unknown statement `{word}`"), token.span).with_help(help)
    }
}
