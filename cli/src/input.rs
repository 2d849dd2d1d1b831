//! Where a source comes from.

use std::fs::File;
use std::io::{self, ErrorKind, Read};
use std::path::Path;

use numsys_interpreter::Source;

use crate::failure::{Failure, Outcome, quoted};

/// Reads and decodes a file, which messages call by its path.
pub fn read_file(path: &Path) -> Outcome<Source> {
    let bytes = match path.is_dir() {
        true => Err(ErrorKind::IsADirectory.into()),
        false => File::open(path).and_then(read_past_limit),
    };
    let bytes = bytes.map_err(|error| {
        let cause = match error.kind() {
            ErrorKind::IsADirectory => "it is a folder".to_owned(),
            ErrorKind::NotFound => "there is no such file".to_owned(),
            ErrorKind::PermissionDenied => "permission is denied".to_owned(),
            _ => error.to_string(),
        };
        Failure::input(format!("cannot read {}: {cause}", quoted(path)))
    })?;
    Ok(Source::decode(path.to_string_lossy(), &bytes)?)
}

/// The same for a path that may be `-`, for standard input.
pub fn read_file_or_input(path: &Path) -> Outcome<Source> {
    if path != Path::new("-") {
        return read_file(path);
    }
    let bytes = read_past_limit(io::stdin().lock()).map_err(unreadable)?;
    Ok(Source::decode("standard input", &bytes)?)
}

/// The failure for an error of standard input.
pub fn unreadable(error: io::Error) -> Failure {
    Failure::input(format!("cannot read the input: {error}"))
}

/// All of `input`, or just enough to show that it is too large for a source.
fn read_past_limit(input: impl Read) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    input
        .take(Source::MAX_BYTES as u64 + 1)
        .read_to_end(&mut bytes)?;
    Ok(bytes)
}
