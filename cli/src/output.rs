//! Where results go: standard output, or a file that is written whole or not at all.

use std::fs;
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};

use crate::failure::{Failure, Outcome, quoted};

/// The `--output` option.
#[derive(Debug, clap::Args)]
pub struct Destination {
    /// Write to this file, whole or not at all, instead of standard output
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

impl Destination {
    /// The file's extension, in lower case.
    pub fn extension(&self) -> Option<String> {
        Some(self.output.as_ref()?.extension()?.to_str()?.to_lowercase())
    }

    /// Writes all of a command's result.
    pub fn write(&self, text: &str) -> Outcome {
        match &self.output {
            Some(path) if path != Path::new("-") => write_file(path, text.as_bytes()),
            _ => print(text),
        }
    }
}

/// Writes to standard output. Unlike `print!`, it survives a closed pipe.
pub fn print(text: &str) -> Outcome {
    let mut out = io::stdout().lock();
    out.write_all(text.as_bytes())?;
    Ok(out.flush()?)
}

/// After this, `path` holds either `bytes` or what it held before.
pub fn write_file(path: &Path, bytes: &[u8]) -> Outcome {
    replace(path, bytes).map_err(|error| {
        let cause = match error.kind() {
            ErrorKind::BrokenPipe => return Failure::ClosedPipe,
            ErrorKind::NotFound => "its folder does not exist".to_owned(),
            ErrorKind::IsADirectory => "it is a folder".to_owned(),
            ErrorKind::PermissionDenied => "permission is denied".to_owned(),
            _ => error.to_string(),
        };
        let name = quoted(path);
        Failure::input(format!("cannot write {name}: {cause}"))
    })
}

fn replace(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let old = fs::metadata(path).ok();
    match &old {
        Some(old) if old.is_dir() => return Err(ErrorKind::IsADirectory.into()),
        // Renaming would destroy a device or a named pipe.
        Some(old) if !old.is_file() => return fs::write(path, bytes),
        Some(old) if old.permissions().readonly() => {
            return Err(ErrorKind::PermissionDenied.into());
        }
        _ => {}
    }
    // A symbolic link stays, and its target is replaced.
    let path = fs::canonicalize(path).or_else(|_| std::path::absolute(path))?;
    let folder = path.parent().ok_or(ErrorKind::IsADirectory)?;
    // Made as any new file is, and so with the user's usual permissions.
    let mut draft = tempfile::Builder::new()
        .prefix(".numsys-")
        .make_in(folder, |draft| fs::File::create_new(draft))?;
    draft.write_all(bytes)?;
    if let Some(old) = old {
        draft.as_file().set_permissions(old.permissions())?;
    }
    draft.as_file().sync_all()?;
    draft.persist(&path).map(drop).map_err(|error| error.error)
}
