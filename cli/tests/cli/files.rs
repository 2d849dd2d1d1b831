//! Files as people save them, output files, and closed pipes.

use std::fs;
use std::path::Path;

use crate::{command, finish, output, refuses, run};

pub struct Folder(tempfile::TempDir);

impl Folder {
    pub fn new() -> Folder {
        Folder(tempfile::tempdir().unwrap())
    }

    pub fn path(&self, name: &str) -> String {
        self.0.path().join(name).to_str().unwrap().to_owned()
    }

    pub fn file(&self, name: &str, contents: impl AsRef<[u8]>) -> String {
        fs::write(self.path(name), contents).unwrap();
        self.path(name)
    }

    fn count(&self) -> usize {
        fs::read_dir(&self.0).unwrap().count()
    }
}

/// `text`, whose lines end in LF, in the encodings and with the line ends that editors use.
pub fn as_saved(text: &str) -> Vec<Vec<u8>> {
    let wide = |text: &str, unit: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(unit).collect();
    let (marked, crlf) = (format!("\u{FEFF}{text}"), text.replace('\n', "\r\n"));
    vec![
        wide(&format!("\u{FEFF}{crlf}"), u16::to_le_bytes),
        wide(&marked, u16::to_be_bytes),
        wide(text, u16::to_le_bytes),
        marked.into(),
        crlf.into(),
        text.replace('\n', "\r").into(),
        text.replace(' ', "\t").into(),
        text.replace(' ', "\u{A0}").replace('-', "−").into(),
        text.trim_end().into(),
        [b"# caf\xE9\n", text.as_bytes()].concat(),
    ]
}

#[test]
fn a_spec_reads_alike_however_it_is_saved() {
    let folder = Folder::new();
    let clean =
        "# 𝜑 is golden\nsystem Golden {\n base = root(x^2 - x - 1);\n alphabet = {-1, 0, 1};\n}\n";
    let report = |bytes: &[u8]| {
        let mut report = crate::json(&["check", &folder.file("my spec é.nsys", bytes), "--json"]);
        // These quote the file as it is written.
        (report["base"]["text"], report["roots"][0]["text"]) = Default::default();
        report
    };
    let expected = report(clean.as_bytes());
    for bytes in as_saved(clean) {
        assert_eq!(report(&bytes), expected);
    }
}

#[test]
fn what_is_no_spec_is_refused() {
    let folder = Folder::new();
    refuses(&["check", &folder.file("empty.nsys", "")], 1, &["system"]);
    refuses(
        &[
            "check",
            &folder.file("a.png", b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR"),
        ],
        1,
        &["not a text file"],
    );
    refuses(
        &["check", &folder.file("large.nsys", vec![b' '; 2 << 20])],
        1,
        &["1 MB"],
    );
    assert!(!run(&["check", "\x1b[2Jx"]).err.contains('\x1b'));
}

#[test]
fn a_file_comes_before_the_catalogue() {
    let folder = Folder::new();
    folder.file("binary", "system Mine { base = 3; alphabet = -2..=2; }");
    let mut check = command(&["check", "binary"]);
    check.current_dir(&folder.0);
    assert!(finish(check, b"").out.starts_with("system Mine\n"));
}

const WRITERS: [&[&str]; 6] = [
    &["check", "binary"],
    &["expand", "binary"],
    &["plot", "binary"],
    &["eval", "binary", "-1/3"],
    &["trace", "binary", "mul", "-1", "1/3"],
    &["completions", "bash"],
];

#[test]
fn an_output_file_is_replaced_whole() {
    let folder = Folder::new();
    for args in WRITERS {
        let path = folder.file("out", "old ".repeat(100_000));
        assert_eq!(output(&[args, &["-o", &path]].concat()), "");
        assert_eq!(fs::read_to_string(&path).unwrap(), output(args));
        assert_eq!(folder.count(), 1);
    }
}

#[test]
fn a_failure_leaves_the_output_file_as_it_was() {
    let folder = Folder::new();
    let (old, new) = (folder.file("old", "kept"), folder.path("new"));
    for path in [&old, &new] {
        refuses(
            &["eval", "binary", "1/0", "--output", path],
            1,
            &["division by zero"],
        );
    }
    refuses(
        &["plot", "binary", "-o", &folder.path("no/such.svg")],
        1,
        &["its folder does not exist"],
    );
    refuses(
        &["plot", "binary", "-o", &folder.path("")],
        1,
        &["it is a folder"],
    );
    assert_eq!(
        (fs::read_to_string(old).unwrap(), folder.count()),
        ("kept".into(), 1)
    );
    assert!(!Path::new(&new).exists());
}

#[cfg(unix)]
#[test]
fn an_output_file_keeps_its_links_and_permissions() {
    use std::os::unix::fs::{PermissionsExt, symlink};
    let folder = Folder::new();
    let (target, link) = (folder.file("target", ""), folder.path("link"));
    fs::set_permissions(&target, fs::Permissions::from_mode(0o640)).unwrap();
    symlink(&target, &link).unwrap();
    output(&["check", "binary", "-o", &link]);
    assert!(Path::new(&link).is_symlink());
    assert!(
        fs::read_to_string(&target)
            .unwrap()
            .starts_with("system Binary")
    );
    assert_eq!(
        fs::metadata(&target).unwrap().permissions().mode() & 0o777,
        0o640
    );

    fs::set_permissions(&target, fs::Permissions::from_mode(0o440)).unwrap();
    refuses(
        &["check", "binary", "-o", &target],
        1,
        &["permission is denied"],
    );
}

#[test]
fn a_closed_pipe_ends_every_command_quietly() {
    let others: [&[&str]; 2] = [
        &["list"],
        &["stream", "binary", "mul", "--pad", "1000000000000"],
    ];
    for args in WRITERS.into_iter().chain(others) {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let mut closed = command(args);
        closed.stdout(writer);
        let run = finish(closed, b"");
        assert_eq!((run.status, &*run.err), (0, ""), "{args:?}");
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_is_an_error() {
    let mut full = command(&["list"]);
    full.stdout(fs::File::options().write(true).open("/dev/full").unwrap());
    let run = finish(full, b"");
    assert!(
        run.status == 1 && run.err.contains("cannot write the output"),
        "{run:?}"
    );
}
