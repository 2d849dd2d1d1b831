//! Why a command ends early, with its message and exit status.

use std::io::{self, ErrorKind, Write};
use std::process::ExitCode;

use numsys_spec::{Diagnostic, Source};

/// The result of a command, or of a part of one.
pub type Outcome<T = ()> = Result<T, Failure>;

/// An early end.
#[derive(Debug)]
pub enum Failure {
    /// Status 1, with messages that lack only their `error: `.
    Input(Vec<String>),
    /// Status 2.
    Usage(String),
    /// The reader of the output has gone, which is no fault.
    ClosedPipe,
}

impl Failure {
    /// Bad input that has no place in a source.
    pub fn input(message: impl Into<String>) -> Failure {
        Failure::Input(vec![message.into()])
    }

    /// Bad input at a place in `source`.
    pub fn at(source: &Source, diagnostic: &Diagnostic) -> Failure {
        Failure::input(diagnostic.render(source))
    }

    /// A stream that has no digits.
    pub fn of_stream(error: numsys::Error) -> Failure {
        Failure::input(error.to_string())
    }

    /// Adds a remedy to the last message.
    pub fn with_help(mut self, help: impl AsRef<str>) -> Failure {
        let last = match &mut self {
            Failure::Input(messages) => messages.last_mut(),
            Failure::Usage(message) => Some(message),
            Failure::ClosedPipe => None,
        };
        if let Some(message) = last {
            *message += "\nhelp: ";
            *message += help.as_ref();
        }
        self
    }

    /// Writes the messages to standard error.
    pub fn report(self) -> ExitCode {
        let (messages, status) = match self {
            Failure::Input(messages) => (messages, 1),
            Failure::Usage(message) => (vec![message], 2),
            Failure::ClosedPipe => return ExitCode::SUCCESS,
        };
        tell(&format!("error: {}", messages.join("\n\nerror: ")));
        ExitCode::from(status)
    }
}

/// For errors of standard output. Files and standard input name themselves instead.
impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Failure {
        match error.kind() {
            ErrorKind::BrokenPipe => Failure::ClosedPipe,
            _ => Failure::input(format!("cannot write the output: {error}")),
        }
    }
}

/// Writes a line to standard error. Unlike `eprintln!`, it survives a closed pipe.
pub fn tell(message: &str) {
    let _ = writeln!(io::stderr(), "{message}");
}

/// The user's text, short and harmless enough to stand in a message.
pub fn quoted(text: &str) -> String {
    const LONGEST: usize = 200;
    let shown = text.chars().take(LONGEST).map(|c| match c.is_control() {
        true => char::REPLACEMENT_CHARACTER,
        false => c,
    });
    let more = text.chars().nth(LONGEST).map(|_| '…');
    format!("`{}`", shown.chain(more).collect::<String>())
}
