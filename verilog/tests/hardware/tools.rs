//! Runs Icarus Verilog, Verilator and Yosys, each in a folder of its own.

use std::io::{ErrorKind, Write};
use std::process::Command;

/// Whether a tool is installed. If not, the test is reported as skipped, or fails if tools are required.
pub fn has(tool: &str) -> bool {
    match Command::new(tool).arg("-V").output() {
        Err(error) if error.kind() == ErrorKind::NotFound => {}
        other => return other.map(|_| true).unwrap(),
    }
    let required = std::env::var_os("NUMSYS_REQUIRE_HARDWARE_TOOLS");
    assert!(
        required.is_none_or(|value| value.is_empty() || value == "0"),
        "{tool} is not installed, and NUMSYS_REQUIRE_HARDWARE_TOOLS is set"
    );
    // The harness hides what a passing test prints with `eprintln!`, but not this.
    let test = std::thread::current().name().unwrap_or("a test").to_owned();
    let message =
        format!("SKIPPED: the checks of {test} that need {tool}, which is not installed\n");
    std::io::stderr().write_all(message.as_bytes()).unwrap();
    false
}

/// What the last command said, and whether it succeeded. Those before it must succeed in silence.
fn run(text: &str, commands: &[&[&str]]) -> (String, bool) {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("unit.v"), text).unwrap();
    let mut outcome = (String::new(), true);
    for command in commands {
        assert_eq!(outcome, (String::new(), true), "before {command:?}");
        let output = Command::new(command[0])
            .args(&command[1..])
            .current_dir(&folder)
            .output()
            .unwrap();
        let said = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
        outcome = (said, output.status.success());
    }
    outcome
}

/// The trace of a file with a bench, and whether its status was success.
pub fn simulate(text: &str) -> (String, bool) {
    let compile = ["iverilog", "-g2005", "-Wall", "-o", "unit.vvp", "unit.v"];
    run(text, &[&compile, &["vvp", "-n", "unit.vvp", "+trace"]])
}

/// Verilator must have nothing to say.
pub fn lint(top: &str, text: &str) {
    let command = [
        "verilator",
        "--lint-only",
        "-Wall",
        "-Wno-DECLFILENAME",
        "--language",
        "1364-2005",
        "unit.v",
    ];
    let (said, is_clean) = run(text, &[&command]);
    assert!(is_clean && said.is_empty(), "{top}: {said}");
}

/// A design mapped to 4-input LUTs.
#[derive(Clone, Copy, Debug)]
pub struct Size {
    pub luts: usize,
    pub depth: usize,
}

/// Synthesises a design, which must give no warning, latch, loop or undriven wire.
pub fn synthesise(top: &str, text: &str, options: &str) -> Size {
    let script = format!(
        "read_verilog unit.v; synth {options} -top {top} -lut 4; flatten; check -assert; stat; ltp -noff"
    );
    let (log, is_done) = run(text, &[&["yosys", "-p", &script]]);
    let is_fault = |line: &&str| {
        line.starts_with("Warning") || line.starts_with("ERROR") || line.contains("$_DLATCH")
    };
    let faults = Vec::from_iter(log.lines().filter(is_fault));
    assert!(is_done && faults.is_empty(), "{top}: {faults:?}");
    let number_after = |key: &str| {
        let rest = log.rsplit_once(key).unwrap().1.trim_start();
        rest.split(|c: char| !c.is_ascii_digit())
            .next()
            .unwrap()
            .parse()
            .unwrap()
    };
    Size {
        luts: number_after("  $lut  "),
        depth: number_after("(length="),
    }
}
