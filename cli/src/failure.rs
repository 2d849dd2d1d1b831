//! Why a command ends early, with its message and exit status.

use std::io::{self, Write};
use std::path::Path;
use std::process::ExitCode;

use numsys_interpreter::{Error, ErrorKind};

/// The remedy for a value that cannot be told from 0.
pub const RAISE_LIMIT: &str = "if it is not 0, raise the limit with `--zero-limit`";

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
    /// Bad input that the command found itself.
    pub fn input(message: impl Into<String>) -> Failure {
        Failure::Input(vec![message.into()])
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

/// The library does not know the command's options, so the remedy that names one is added here.
impl From<Error> for Failure {
    fn from(error: Error) -> Failure {
        let failure = Failure::Input(
            error
                .diagnostics()
                .iter()
                .map(ToString::to_string)
                .collect(),
        );
        match error.kind() {
            ErrorKind::ZeroLimit => failure.with_help(RAISE_LIMIT),
            _ => failure,
        }
    }
}

/// For errors of standard output. Files and standard input name themselves instead.
impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Failure {
        match error.kind() {
            io::ErrorKind::BrokenPipe => Failure::ClosedPipe,
            _ => Failure::input(format!("cannot write the output: {error}")),
        }
    }
}

/// Writes a line to standard error. Unlike `eprintln!`, it survives a closed pipe.
pub fn tell(message: &str) {
    let _ = writeln!(io::stderr(), "{message}");
}

/// A path in backquotes, without the characters that a terminal would act on.
pub fn quoted(path: &Path) -> String {
    format!(
        "`{}`",
        path.to_string_lossy().replace(char::is_control, "\u{FFFD}")
    )
}
