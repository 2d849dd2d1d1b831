//! The programs that run workloads: numsys now and at its first release, Arb, and the lazy reals.
//!
//! Given the name of a workload, a worker prints the seconds that it took and its decimal value, or
//! nothing if it lacks that workload. Each run is a new process, so nothing is cached between two.

use std::error::Error;
use std::fs::File;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Duration;

use wait_timeout::ChildExt;

const FIRST_RELEASE: &str = "1b2b528";
const BENCH: &str = env!("CARGO_MANIFEST_DIR");
const SCRATCH: &str = env!("CARGO_TARGET_TMPDIR");
/// A peer is stopped after this long.
pub const PEER_LIMIT: Duration = Duration::from_secs(5);
/// numsys is stopped after this long, which is an error.
const OWN_LIMIT: Duration = Duration::from_secs(600);

pub type Fallible<T> = Result<T, Box<dyn Error>>;

pub struct Worker {
    pub title: &'static str,
    program: PathBuf,
    arguments: Vec<String>,
    pub role: Role,
}

/// What a worker's answers count for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    /// A release of numsys. It runs every workload.
    Own,
    /// A peer whose values numsys must match.
    Reference,
    /// A peer whose values are judged by those of numsys and the reference.
    Peer,
}

/// What a worker made of a workload.
pub enum Answer {
    Done { seconds: f64, value: String },
    OverLimit,
    WrongValue,
    Lacking,
}

fn succeed(command: &mut Command) -> Fallible<()> {
    match command.status() {
        Ok(status) if status.success() => Ok(()),
        Ok(status) => Err(format!("{command:?} ended with {status}").into()),
        Err(error) => Err(format!("{command:?}: {error}").into()),
    }
}

impl Worker {
    fn own(title: &'static str, program: PathBuf) -> Worker {
        Worker {
            title,
            program,
            arguments: Vec::new(),
            role: Role::Own,
        }
    }

    fn peer(title: &'static str, role: Role, program: PathBuf, argument: String) -> Worker {
        Worker {
            title,
            program,
            arguments: vec![argument],
            role,
        }
    }

    /// The workloads, built against this checkout.
    pub fn current() -> Worker {
        Worker::own("numsys", env!("CARGO_BIN_EXE_workloads").into())
    }

    /// The same source, built against the first release, which is taken from the repository's history.
    pub fn first_release() -> Fallible<Worker> {
        let folder = Path::new(SCRATCH).join(FIRST_RELEASE);
        let package = folder.join("workloads");
        if !package.exists() {
            std::fs::create_dir_all(&folder)?;
            let archive = folder.join("release.tar");
            let export = ["archive", FIRST_RELEASE, "--output"];
            let root = Path::new(BENCH).join("../..");
            succeed(
                Command::new("git")
                    .args(export)
                    .arg(&archive)
                    .current_dir(root),
            )?;
            succeed(
                Command::new("tar")
                    .arg("-xf")
                    .arg(&archive)
                    .current_dir(&folder),
            )?;
            std::fs::create_dir(&package)?;
            std::fs::copy(folder.join("Cargo.lock"), package.join("Cargo.lock"))?;
        }
        let source = Path::new(BENCH).join("src/bin/workloads/main.rs");
        let manifest = format!(
            "[package]\nname = \"workloads\"\nedition = \"2024\"\n[workspace]\n\
             [[bin]]\nname = \"workloads\"\npath = {source:?}\n\
             [dependencies]\nnumsys.path = \"../runtime\"\n\
             numsys-systems = {{ path = \"../systems\", features = [\"all\"] }}\n"
        );
        std::fs::write(package.join("Cargo.toml"), manifest)?;
        let build = ["build", "--release", "--target-dir", "target"];
        succeed(
            Command::new(env!("CARGO"))
                .args(build)
                .current_dir(&package),
        )?;
        let program = package.join("target/release/workloads");
        Ok(Worker::own("first release", program))
    }

    /// Arb through python-flint, which is installed in an environment of its own.
    pub fn arb() -> Fallible<Worker> {
        let environment = Path::new(SCRATCH).join("python");
        let python = environment.join("bin/python");
        if !python.exists() {
            succeed(
                Command::new("python3")
                    .args(["-m", "venv"])
                    .arg(environment),
            )?;
        }
        let install = [
            "-m",
            "pip",
            "install",
            "--quiet",
            "--disable-pip-version-check",
            "-r",
        ];
        succeed(
            Command::new(&python)
                .args(install)
                .arg(format!("{BENCH}/arb/requirements.txt")),
        )?;
        Ok(Worker::peer(
            "Arb",
            Role::Reference,
            python,
            format!("{BENCH}/arb/pipelines.py"),
        ))
    }

    pub fn lazy_reals() -> [Worker; 3] {
        let program = env!("CARGO_BIN_EXE_lazy_reals");
        ["hyperreal", "realistic", "computable-real"]
            .map(|name| Worker::peer(name, Role::Peer, program.into(), name.to_owned()))
    }

    /// What the worker prints, or `None` if it was stopped.
    pub fn output(&self, workload: Option<&str>) -> Fallible<Option<String>> {
        // A long value would fill a pipe while this process waits.
        let path = Path::new(SCRATCH).join(format!("answer-{}", std::process::id()));
        let mut command = Command::new(&self.program);
        command.args(&self.arguments).args(workload);
        let mut child = command.stdout(File::create(&path)?).spawn()?;
        let is_peer = self.role != Role::Own;
        let status = child.wait_timeout(if is_peer { PEER_LIMIT } else { OWN_LIMIT })?;
        if status.is_none() {
            child.kill()?;
            child.wait()?;
        }
        let printed = std::fs::read_to_string(&path)?;
        std::fs::remove_file(path)?;
        match status {
            Some(status) if status.success() => Ok(Some(printed)),
            Some(status) => Err(format!("{command:?} ended with {status}").into()),
            None if is_peer => Ok(None),
            None => Err(format!("{command:?} did not end").into()),
        }
    }

    pub fn run(&self, workload: &str) -> Fallible<Answer> {
        let Some(printed) = self.output(Some(workload))? else {
            return Ok(Answer::OverLimit);
        };
        Ok(match printed.trim_end().split_once(' ') {
            Some((seconds, value)) => Answer::Done {
                seconds: seconds.parse()?,
                value: value.to_owned(),
            },
            None => Answer::Lacking,
        })
    }
}
