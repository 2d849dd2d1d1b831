//! Diagnostics as data, and their rendering for a terminal or for rustc.

use std::fmt::Write;

use numsys_plan::is_invisible;

use crate::limits::MAX_DIAGNOSTICS;
use crate::source::{Source, Span};

/// Characters of a long source line shown before the place, and from it on.
const CONTEXT: (usize, usize) = (50, 70);
/// Characters of the user's text or of a value that a message quotes.
const QUOTED: usize = 60;

/// Whether a [`Diagnostic`] stops its system from being compiled.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Severity {
    /// A mistake.
    Error,
    /// Something valid that may not be what was meant.
    Note,
}

/// A message about a spec: the place, the cause and the remedies.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    /// Error or note.
    pub severity: Severity,
    /// The cause, in one line.
    pub message: String,
    /// The place, unless the message is about the file as a whole.
    pub span: Option<Span>,
    /// Remedies, one a line.
    pub help: Vec<String>,
}

impl Diagnostic {
    /// A mistake at `span`.
    pub fn error(message: impl Into<String>, span: Span) -> Self {
        Self {
            span: Some(span),
            ..Self::unplaced(message)
        }
    }

    /// A remark on `span`.
    pub fn note(message: impl Into<String>, span: Span) -> Self {
        Self {
            severity: Severity::Note,
            ..Self::error(message, span)
        }
    }

    /// A mistake that has no place in the text.
    pub fn unplaced(message: impl Into<String>) -> Self {
        Self {
            severity: Severity::Error,
            message: message.into(),
            span: None,
            help: Vec::new(),
        }
    }

    /// Adds a remedy.
    #[must_use]
    pub fn with_help(mut self, help: impl Into<String>) -> Self {
        self.help.push(help.into());
        self
    }

    /// Whether this is an error rather than a note.
    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }

    /// The message, the place, the source line with carets, and the remedies. The caller adds any
    /// `error: ` prefix and the final newline.
    ///
    /// ```
    /// use numsys_spec::{Diagnostic, Source, Span};
    ///
    /// let source = Source::new("a.nsys", "base = 1;");
    /// let error = Diagnostic::error("too small", Span { start: 7, end: 8 }).with_help("try 2");
    /// assert_eq!(
    ///     error.render(&source),
    ///     "too small\n --> a.nsys:1:8\n  |\n1 | base = 1;\n  |        ^\nhelp: try 2"
    /// );
    /// ```
    pub fn render(&self, source: &Source) -> String {
        let mut out = harmless_lines(&self.message);
        let _ = write!(out, "\n --> {}", harmless(source.name()));
        if let Some(span) = self.span {
            let (line, column) = source.line_and_column(span.start);
            let (shown, carets) = excerpt(source.text(), span);
            let gutter = " ".repeat(line.to_string().len());
            let _ = write!(out, ":{line}:{column}\n{gutter} |\n");
            out.push_str(format!("{line} | {shown}").trim_end());
            let _ = write!(out, "\n{gutter} | {carets}");
        }
        for help in &self.help {
            let _ = write!(out, "\nhelp: {}", harmless_lines(help));
        }
        out
    }
}

/// Why a value could not be had.
pub(crate) enum Failure {
    /// A mistake that is yet to be reported.
    New(Diagnostic),
    /// It depends on a mistake that has been reported.
    Reported,
}

pub(crate) type Checked<T> = Result<T, Failure>;

impl From<Diagnostic> for Failure {
    fn from(diagnostic: Diagnostic) -> Self {
        Failure::New(diagnostic)
    }
}

/// The diagnostics of one system, so that checking can go on after a mistake.
#[derive(Default)]
pub(crate) struct Findings {
    pub diagnostics: Vec<Diagnostic>,
    pub has_failed: bool,
}

impl Findings {
    pub fn push(&mut self, diagnostic: Diagnostic) {
        self.has_failed |= diagnostic.is_error();
        self.diagnostics.push(diagnostic);
    }

    /// The value, or else `None` with the failure recorded.
    pub fn keep<T>(&mut self, result: Checked<T>) -> Option<T> {
        match result {
            Ok(value) => return Some(value),
            Err(Failure::New(diagnostic)) => self.push(diagnostic),
            Err(Failure::Reported) => self.has_failed = true,
        }
        None
    }
}

/// Sorts by place, and cuts to the limit. Notes give way to errors.
pub(crate) fn arrange(diagnostics: &mut Vec<Diagnostic>) {
    let place = |diagnostic: &Diagnostic| diagnostic.span.map(|span| span.start);
    diagnostics.sort_by_key(|diagnostic| (!diagnostic.is_error(), place(diagnostic)));
    diagnostics.dedup_by(|a, b| a.span == b.span && a.message == b.message);
    let left_out = diagnostics.get(MAX_DIAGNOSTICS).map(|first| Diagnostic {
        severity: first.severity,
        ..Diagnostic::unplaced(format!("only {MAX_DIAGNOSTICS} messages are shown"))
    });
    diagnostics.truncate(MAX_DIAGNOSTICS);
    diagnostics.sort_by_key(place);
    diagnostics.extend(left_out);
}

/// The line on which `span` starts, clipped around it, and the line of carets to go under it.
fn excerpt(text: &str, span: Span) -> (String, String) {
    let start = text.floor_char_boundary(span.start);
    let (before, after) = text.split_at(start);
    let before = before.rsplit(['\n', '\r']).next().unwrap_or_default();
    let after = after.split(['\n', '\r']).next().unwrap_or_default();
    let before = match before.char_indices().nth_back(CONTEXT.0) {
        Some((cut, _)) => format!("…{}", harmless(&before[cut..])),
        None => harmless(before),
    };
    let marked = &after[..after.floor_char_boundary(span.end.saturating_sub(start))];
    let indent = " ".repeat(before.chars().count());
    let carets = "^".repeat(harmless(&clip(marked, CONTEXT.1)).chars().count().max(1));
    (
        before + &harmless(&clip(after, CONTEXT.1)),
        indent + &carets,
    )
}

/// `text` without the characters that a terminal would act on.
fn harmless(text: &str) -> String {
    let mut shown = String::new();
    for character in text.chars().filter(|&c| !is_invisible(c)) {
        match character {
            '\t' => shown.push_str("    "),
            _ if character.is_whitespace() => shown.push(' '),
            _ if character.is_control() => shown.push(char::REPLACEMENT_CHARACTER),
            _ => shown.push(character),
        }
    }
    shown
}

fn harmless_lines(text: &str) -> String {
    text.lines().map(harmless).collect::<Vec<_>>().join("\n")
}

fn clip(text: &str, characters: usize) -> String {
    match text.char_indices().nth(characters) {
        Some((cut, _)) => format!("{}…", &text[..cut]),
        None => text.to_owned(),
    }
}

/// `text` on one line, and short enough to stand in a message.
pub(crate) fn brief(text: &str) -> String {
    let words: Vec<_> = text.split_whitespace().take(QUOTED).collect();
    clip(&words.join(" "), QUOTED)
}

/// The candidate that `word` is most likely a slip for.
pub(crate) fn closest<'a>(
    word: &str,
    candidates: impl IntoIterator<Item = &'a str>,
) -> Option<&'a str> {
    let word = word.to_lowercase();
    let length = word.chars().count();
    let allowed = (length + 1) / 3;
    candidates
        .into_iter()
        .filter(|candidate| candidate.chars().count().abs_diff(length) <= allowed)
        .map(|candidate| {
            (
                strsim::osa_distance(&word, &candidate.to_lowercase()),
                candidate,
            )
        })
        .filter(|&(distance, _)| distance <= allowed)
        .min_by_key(|&(distance, _)| distance)
        .map(|(_, candidate)| candidate)
}
