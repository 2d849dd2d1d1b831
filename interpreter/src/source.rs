//! Text that messages can point into.

use std::fmt;
use std::sync::Arc;

use crate::{Error, ErrorKind};

/// A spec or an expression, with the name that messages call it by. Clones share the text.
///
/// A `&str` converts to a source whose name is `text`.
#[derive(Clone, PartialEq, Eq)]
pub struct Source(Arc<numsys_spec::Source>);

impl Source {
    /// The most bytes in a source. A reader of files need not read more than one byte past it.
    pub const MAX_BYTES: usize = numsys_spec::limits::MAX_FILE_BYTES;

    /// A source whose places index `text` as it is given.
    pub fn new(name: impl Into<String>, text: impl Into<String>) -> Source {
        Source(Arc::new(numsys_spec::Source::new(name, text)))
    }

    /// Decodes the bytes of a file: UTF-8, UTF-16 or UTF-32, with or without a byte-order mark, or
    /// else Windows-1252.
    ///
    /// # Errors
    /// If there are more than [`Source::MAX_BYTES`], or they are not text.
    pub fn decode(name: impl Into<String>, bytes: &[u8]) -> Result<Source, Error> {
        match numsys_spec::Source::decode(name, bytes) {
            Ok(source) => Ok(Source(Arc::new(source))),
            Err(refusal) => Err(Error::sourceless(ErrorKind::Input, refusal)),
        }
    }

    /// The name that messages show.
    #[must_use]
    pub fn name(&self) -> &str {
        self.0.name()
    }

    /// The decoded text.
    #[must_use]
    pub fn text(&self) -> &str {
        self.0.text()
    }

    pub(crate) fn inner(&self) -> &numsys_spec::Source {
        &self.0
    }
}

impl From<&str> for Source {
    fn from(text: &str) -> Source {
        Source::new("text", text)
    }
}

/// Shows the name alone.
impl fmt::Debug for Source {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Source").field(&self.name()).finish()
    }
}
