//! A crate of a user's own, built by Cargo: strict lints, `no_std`, a renamed dependency, edits.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

const LIBRARY: &str = r#"//! A strict library.
#![no_std]
#![forbid(unsafe_code)]
#![deny(missing_docs, warnings, clippy::pedantic)]

/// Passes the macro on.
pub mod facade {
    pub use renamed::numsys;
}

/// Holds systems two modules down.
pub mod outer {
    /// The path still starts at the crate's root.
    pub mod inner {
        crate::facade::numsys!("specs/system.nsys");
    }
}

renamed::numsys! {
    /// An "inline" comment, with a fence:
    /// ```
    /// panic!("a comment ran");
    /// ```
    system Unsigned { base = 2; alphabet = 0..=2; }
}

#[cfg(feature = "report")]
fn missing() {
    let _ = unsigned::Subtractor::new();
    let _ = |x: unsigned::Stream| &x - &x;
    let _ = outer::inner::by_value::Preprocessor::new();
    let _ = outer::inner::commented::Cramped::new();
}

// Fails to compile, and so reports the size of the alphabet.
#[cfg(feature = "report")]
const _: [(); 0] = [(); outer::inner::edited::Digit::ALL.len()];
"#;

const COMMENTS: &str = r#"
/// Quotes " and \" and */ and /* and [a link] and <b>a tag and `a span`.
///
///     panic!("an indented comment ran");
///
/// ```rust
/// panic!("a fenced comment ran");
/// ````
/// > ```
/// > panic!("a quoted comment ran");
/// - item
///
///       panic!("a listed comment ran");
/// ~~~
/// panic!("an unclosed comment ran");
system Commented {
    let w = root(x^2 + x + 1); base = w - 1; alphabet = {0, ±1, ±w, ±w^2};
    /// An operator's <i>comment.
    ///
    ///     panic!("an operator's comment ran");
    operator clone(a, b, c, d, e, f, foo, X) = (a*b + c*d + e*f + foo)/X;
    operator cramped(x) = x^2;
    cramped { cells = 4; }
}
system ByValue { base = sqrt(2); alphabet = -1..=1; }
"#;

struct UserCrate(PathBuf);

impl UserCrate {
    fn new() -> UserCrate {
        let root = Path::new(env!("CARGO_TARGET_TMPDIR")).join("user_crate");
        let workspace = Path::new(env!("CARGO_MANIFEST_DIR"))
            .ancestors()
            .nth(2)
            .unwrap();
        let manifest = format!(
            "[package]\nname = \"user\"\nedition = \"2021\"\n[workspace]\n[features]\nreport = []\n\
             [dependencies]\nrenamed = {{ package = \"numsys\", path = {:?} }}\n",
            workspace.join("runtime")
        );
        let user = UserCrate(root);
        user.write("Cargo.toml", &manifest);
        user.write(
            "Cargo.lock",
            &fs::read_to_string(workspace.join("Cargo.lock")).unwrap(),
        );
        user.write("src/lib.rs", LIBRARY);
        user
    }

    fn write(&self, name: &str, text: &str) {
        let path = self.0.join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }

    fn edit(&self, alphabet: &str) {
        self.write(
            "specs/system.nsys",
            &format!("system Edited {{ base = 2; alphabet = {alphabet}; }}{COMMENTS}"),
        );
    }

    /// Whether it succeeded, and all that it printed.
    fn cargo(&self, arguments: &str) -> (bool, String) {
        let mut command = Command::new(env!("CARGO"));
        command
            .arg("--offline")
            .args(arguments.split(' '))
            .current_dir(&self.0);
        command
            .env("CARGO_TARGET_DIR", self.0.join("target"))
            .env("CARGO_TERM_COLOR", "never");
        let output = command.output().unwrap();
        let printed = [output.stdout, output.stderr].concat();
        (
            output.status.success(),
            String::from_utf8_lossy(&printed).into_owned(),
        )
    }

    fn assert(&self, arguments: &str, succeeds: bool, parts: &[&str]) {
        let (succeeded, printed) = self.cargo(arguments);
        let is_expected = succeeded == succeeds && parts.iter().all(|part| printed.contains(part));
        assert!(is_expected, "cargo {arguments}:\n{printed}");
    }
}

#[test]
fn a_strict_crate_builds_and_follows_its_spec() {
    let user = UserCrate::new();
    user.edit("-1..=1");
    user.assert("test --doc", true, &["running 0 tests"]);
    user.assert("doc --no-deps", true, &[]);
    let page = |module: &str| {
        fs::read_to_string(user.0.join(format!("target/doc/user/{module}/index.html"))).unwrap()
    };
    assert!(page("unsigned").contains("comment, with a fence"));
    assert!(page("outer/inner/commented").contains("&lt;b&gt;a tag and <code>a span</code>"));
    assert!(page("outer/inner/commented").contains("&lt;i&gt;comment"));
    if user.cargo("clippy --version").0 {
        user.assert("clippy", true, &[]);
    }

    // A build that succeeded must not be taken as fresh once the spec has changed.
    for check in ["check", "check --release"] {
        user.edit("-1..=1");
        user.assert(check, true, &[]);
        user.edit("0..=1; multiply { delay = 3; } let one = 1");
        user.assert(
            check,
            false,
            &[
                "too little redundancy",
                "specs/system.nsys:1:38",
                "alphabet = 0..=1",
            ],
        );
    }
    user.edit("-2..=2");
    user.assert(
        "check --features report",
        false,
        &[
            "a size of 5",
            "in `Unsigned`, subtraction is impossible: a difference may have either sign",
            "note: this base works with `alphabet = -1..=1;`",
            "`ByValue` has no preprocessor",
            "in `Commented`, `cramped` is not found within the budget",
        ],
    );
}
