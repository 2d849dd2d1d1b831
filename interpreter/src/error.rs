//! Errors as data: a kind for programs, and for people a cause, a place and remedies.

use std::fmt;
use std::ops::Range;

use numsys_spec::{Severity, Span};

use crate::Source;

/// Why a call gave no result. It has at least one [`Diagnostic`].
///
/// `Display` renders them all for a terminal, with an empty line between two.
///
/// ```
/// use numsys_interpreter::{ErrorKind, System};
///
/// let error = System::parse("system A { base = 2; alphabet = 0..=1; }")?.operator("mul").unwrap_err();
/// assert_eq!(error.kind(), ErrorKind::Unavailable);
/// let diagnostic = &error.diagnostics()[0];
/// assert_eq!(diagnostic.place().unwrap().bytes, 32..37);
/// assert_eq!(diagnostic.help(), ["this base works with `alphabet = -1..=1;`"]);
/// # Ok::<(), numsys_interpreter::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Error {
    kind: ErrorKind,
    diagnostics: Vec<Diagnostic>,
}

/// What went wrong, for a front end that picks an exception or an exit status.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A spec has a mistake, or asks for what cannot be had.
    Spec,
    /// A spec has several systems, and none was selected.
    SeveralSystems,
    /// The system lacks the operator, the engine or the figure.
    Unavailable,
    /// An expression, digit text or a row of digits has a mistake, or bytes are not text.
    Input,
    /// The system cannot hold the value, such as a complex one in a real system.
    NotRepresentable,
    /// A search for digits gave up, though they may exist.
    SearchLimit,
    /// A divisor is exactly 0.
    DivisionByZero,
    /// A value could not be told from 0 within the [zero limit](crate::System::with_zero_limit).
    ZeroLimit,
    /// A result is too large, or too small, to be given.
    Overflow,
    /// An argument does not fit the call: an unknown name, a count that is out of range, the wrong
    /// number of operands, or a digit or a stream of another system.
    Argument,
    /// The caller asked to stop: by a progress function, a feed, or [`interruptible`](crate::interruptible).
    Interrupted,
}

/// An error's message, or a note: the cause, the place and the remedies.
///
/// `Display` renders it for a terminal, with the source line and carets, and with no `error:` prefix.
#[derive(Clone, Debug)]
pub struct Diagnostic {
    inner: numsys_spec::Diagnostic,
    source: Option<Source>,
}

/// Where a [`Diagnostic`] points, in its [`Diagnostic::source`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Place {
    /// The bytes of [`Source::text`] that are at fault. It is empty where something is missing.
    pub bytes: Range<usize>,
    /// The line of the first byte, from 1.
    pub line: usize,
    /// Its column, in characters and from 1.
    pub column: usize,
}

impl Error {
    /// What went wrong.
    #[must_use]
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// The messages, in the order of their places. Only a spec gives more than one.
    #[must_use]
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    /// Adds a remedy to the last message, such as the name of a front end's option.
    #[must_use]
    pub fn with_help(mut self, help: impl Into<String>) -> Error {
        if let Some(last) = self.diagnostics.last_mut() {
            last.inner.help.push(help.into());
        }
        self
    }

    /// Says where each message applies, for input that is no [`Source`].
    pub(crate) fn with_prefix(mut self, place: &str) -> Error {
        for diagnostic in &mut self.diagnostics {
            diagnostic.inner.message = format!("{place}: {}", diagnostic.inner.message);
        }
        self
    }

    /// An error that is about no source.
    pub(crate) fn new(kind: ErrorKind, message: impl Into<String>) -> Error {
        Error::sourceless(kind, numsys_spec::Diagnostic::unplaced(message))
    }

    pub(crate) fn sourceless(kind: ErrorKind, inner: numsys_spec::Diagnostic) -> Error {
        let source = None;
        let diagnostics = vec![Diagnostic { inner, source }];
        Error { kind, diagnostics }
    }

    /// `diagnostics` must hold an error. Its notes are left out.
    pub(crate) fn in_source(
        kind: ErrorKind,
        source: &Source,
        diagnostics: impl IntoIterator<Item = numsys_spec::Diagnostic>,
    ) -> Error {
        let errors = diagnostics.into_iter().filter(|found| found.is_error());
        let diagnostics = errors.map(|error| Diagnostic::new(error, source)).collect();
        Error { kind, diagnostics }
    }

    /// Refuses a number of digits that is not from 1 to `most`.
    pub(crate) fn check_count(count: usize, most: usize) -> Result<(), Error> {
        if (1..=most).contains(&count) {
            return Ok(());
        }
        let message = format!("the number of digits must be from 1 to {most}, and is {count}");
        Err(Error::new(ErrorKind::Argument, message))
    }

    /// An error of the runtime. It is no `From`, which would be public.
    pub(crate) fn of_runtime(error: numsys::Error) -> Error {
        Error::new(ErrorKind::of_runtime(&error), error.to_string())
    }

    /// An error of the runtime in reading `text`, with its place if it has one.
    pub(crate) fn of_text(error: numsys::Error, text: &str) -> Error {
        let numsys::Error::Parse(mistake) = &error else {
            return Error::of_runtime(error);
        };
        let Range { start, end } = mistake.span();
        let placed = numsys_spec::Diagnostic::error(error.to_string(), Span { start, end });
        Error::in_source(ErrorKind::Input, &text.into(), [placed])
    }
}

impl ErrorKind {
    pub(crate) fn of_runtime(error: &numsys::Error) -> ErrorKind {
        use numsys::Error as Cause;
        match error {
            Cause::DivisionByZero => ErrorKind::DivisionByZero,
            Cause::ZeroLimit { .. } | Cause::Cancellation => ErrorKind::ZeroLimit,
            Cause::SearchLimit | Cause::Undecided => ErrorKind::SearchLimit,
            Cause::ExponentOverflow => ErrorKind::Overflow,
            Cause::Interrupted => ErrorKind::Interrupted,
            Cause::Parse(_) => ErrorKind::Input,
            _ => ErrorKind::NotRepresentable,
        }
    }
}

impl Diagnostic {
    pub(crate) fn new(inner: numsys_spec::Diagnostic, source: &Source) -> Diagnostic {
        let source = Some(source.clone());
        Diagnostic { inner, source }
    }

    /// A remark that is about no source.
    pub(crate) fn note(message: String) -> Diagnostic {
        let inner = numsys_spec::Diagnostic {
            severity: Severity::Note,
            ..numsys_spec::Diagnostic::unplaced(message)
        };
        let source = None;
        Diagnostic { inner, source }
    }

    /// The cause.
    #[must_use]
    pub fn message(&self) -> &str {
        &self.inner.message
    }

    /// The remedies.
    #[must_use]
    pub fn help(&self) -> &[String] {
        &self.inner.help
    }

    /// The spec or the expression that it is about, if any.
    #[must_use]
    pub fn source(&self) -> Option<&Source> {
        self.source.as_ref()
    }

    /// The place in that source, unless it is about the whole.
    #[must_use]
    pub fn place(&self) -> Option<Place> {
        let (source, span) = (self.source.as_ref()?, self.inner.span?);
        let (line, column) = source.inner().line_and_column(span.start);
        Some(Place {
            bytes: span.start..span.end,
            line,
            column,
        })
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(source) = &self.source {
            return f.write_str(&self.inner.render(source.inner()));
        }
        // A terminal would act on a control character in the user's text.
        f.write_str(&self.message().replace(char::is_control, "\u{FFFD}"))?;
        let mut remedies = self.help().iter();
        remedies.try_for_each(|help| write!(f, "\nhelp: {help}"))
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let messages: Vec<String> = self.diagnostics.iter().map(ToString::to_string).collect();
        f.write_str(&messages.join("\n\n"))
    }
}

impl std::error::Error for Error {}
