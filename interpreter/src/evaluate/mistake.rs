//! An error at a place in an expression, before it is tied to its source.

use numsys::__private::Loaded;
use numsys_spec::{Diagnostic, Span};

use crate::{Error, ErrorKind, Source};

/// The stream of a part of an expression, or why it has none.
pub type Built = Result<numsys::Stream<Loaded>, Mistake>;

#[derive(Clone)]
pub struct Mistake {
    pub kind: ErrorKind,
    pub diagnostic: Diagnostic,
}

impl Mistake {
    pub fn of_runtime(error: &numsys::Error, span: Span) -> Mistake {
        Mistake {
            kind: ErrorKind::of_runtime(error),
            diagnostic: Diagnostic::error(error.to_string(), span),
        }
    }

    pub fn in_source(self, source: &Source) -> Error {
        Error::in_source(self.kind, source, [self.diagnostic])
    }
}

/// A mistake that the reader of expressions found.
impl From<Diagnostic> for Mistake {
    fn from(diagnostic: Diagnostic) -> Mistake {
        // The reader's diagnostics have no kinds, but it words this one as the runtime does.
        let kind = match diagnostic.message == numsys::Error::DivisionByZero.to_string() {
            true => ErrorKind::DivisionByZero,
            false => ErrorKind::Input,
        };
        Mistake { kind, diagnostic }
    }
}
