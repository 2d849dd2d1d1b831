//! An inline spec: its tokens as text for the reader, and the reader's places as tokens again.

use numsys_spec::{Diagnostic, Source};
use proc_macro2::{Delimiter, Group, Spacing, Span, TokenTree};
use syn::parse::{ParseStream, Parser};
use syn::{LitStr, Token};

mod keyword {
    syn::custom_keyword!(doc);
}

/// Tokens written out as text, with a space wherever the user left one.
#[derive(Default)]
pub(crate) struct Transcript {
    text: String,
    /// Where each token starts in the text.
    starts: Vec<(usize, Span)>,
    /// Whether the next token continues an operator.
    is_joined: bool,
}

impl Transcript {
    pub fn of(tokens: &[TokenTree]) -> Transcript {
        let mut transcript = Transcript::default();
        transcript.write_all(tokens);
        transcript
    }

    pub fn source(&self) -> Source {
        Source::new("numsys!", self.text.clone())
    }

    /// The token in which a diagnostic of [`Transcript::source`] starts.
    pub fn place(&self, diagnostic: &Diagnostic) -> Span {
        let Some(at) = diagnostic.span else {
            return Span::call_site();
        };
        let begun = self.starts.partition_point(|&(start, _)| start <= at.start);
        let (_, span) = self.starts[begun.saturating_sub(1)];
        span
    }

    fn write(&mut self, text: &str, span: Span) {
        let place = |span: proc_macro::Span| (span.line(), span.column());
        // A host that knows no places gives every token the same empty one.
        let touches = self.starts.last().is_some_and(|(_, last)| {
            let (last, next) = (last.unwrap(), span.unwrap());
            place(last.end()) == place(next.start()) && place(last.start()) != place(last.end())
        });
        if !(touches || std::mem::take(&mut self.is_joined)) {
            self.text.push(' ');
        }
        self.is_joined = false;
        self.starts.push((self.text.len(), span));
        self.text.push_str(text);
    }

    fn write_all(&mut self, mut tokens: &[TokenTree]) {
        while let [token, rest @ ..] = tokens {
            tokens = rest;
            match (token, rest) {
                (TokenTree::Punct(hash), [TokenTree::Group(attribute), after @ ..])
                    if hash.as_char() == '#'
                        && let Some(comment) = comment(attribute) =>
                {
                    for line in comment.split(['\n', '\r']) {
                        self.write(&format!("\n///{line}\n"), hash.span());
                    }
                    tokens = after;
                }
                // In a file `#` starts a comment, and here it would hide the rest of the spec.
                (TokenTree::Punct(hash), _) if hash.as_char() == '#' => {
                    self.write("@", hash.span())
                }
                (TokenTree::Punct(punct), _) => {
                    self.write(&punct.to_string(), punct.span());
                    self.is_joined = punct.spacing() == Spacing::Joint;
                }
                (TokenTree::Group(group), _) => self.write_group(group),
                _ => self.write(&token.to_string(), token.span()),
            }
        }
    }

    fn write_group(&mut self, group: &Group) {
        let tokens: Vec<TokenTree> = group.stream().into_iter().collect();
        let is_range = tokens
            .iter()
            .any(|token| matches!(token, TokenTree::Punct(p) if p.as_char() == '.'));
        let [open, close] = match group.delimiter() {
            Delimiter::Brace => ["{", "}"],
            Delimiter::Bracket => ["[", "]"],
            // A fragment that another macro passed on binds as if it had parentheses.
            Delimiter::None if is_range || tokens.len() == 1 => ["", ""],
            Delimiter::Parenthesis | Delimiter::None => ["(", ")"],
        };
        self.write(open, group.span_open());
        self.write_all(&tokens);
        self.write(close, group.span_close());
    }
}

/// The text of `[doc = "…"]`.
fn comment(attribute: &Group) -> Option<String> {
    let doc = |input: ParseStream<'_>| {
        input.parse::<keyword::doc>()?;
        input.parse::<Token![=]>()?;
        input.parse::<LitStr>()
    };
    Some(doc.parse2(attribute.stream()).ok()?.value())
}
