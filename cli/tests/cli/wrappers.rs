//! The options of `numsys verilog` that put something around a unit.

use crate::files::Folder;
use crate::{output, run, workspace};

fn verilog<'a>(spec: &'a str, op: &'a str, options: &'a str) -> Vec<&'a str> {
    let start = ["verilog", spec, "--op", op, "--digits", "8"];
    start
        .into_iter()
        .chain(options.split_whitespace())
        .collect()
}

#[test]
fn each_option_adds_its_ports_around_the_same_core() {
    let alone = output(&verilog("radix4", "mul", "--datapath binary"));
    let (_, core) = alone.split_once("\nmodule radix4_mul (").unwrap();
    for (option, port) in [
        ("--handshake", "input  wire out_ready"),
        ("--convert-in 12", "input  wire [11:0] x"),
        ("--convert-out", "] out_value"),
        ("--sign", "output wire out_negative"),
        ("--stop-at-sign", "output wire out_positive"),
    ] {
        let text = output(&verilog(
            "radix4",
            "mul",
            &format!("--datapath binary {option}"),
        ));
        assert!(text.contains(port) && !alone.contains(port), "{option}");
        assert!(
            text.contains("\nmodule radix4_mul (") && text.ends_with(core),
            "{option}"
        );
    }
}

#[test]
fn what_cannot_be_had_is_refused_with_its_cause() {
    let folder = Folder::new();
    let named = folder.file(
        "named.nsys",
        "system Named { base = 2; alphabet = -1..=1; operator f(x, in_ready) = x*in_ready; }",
    );
    for (spec, op, options, cause) in [
        ("knuth", "add", "--sign", "the system's numbers are complex"),
        (
            "binary",
            "mul",
            "--stop-at-sign --convert-out",
            "lacks the digits for a word",
        ),
        ("binary", "mul", "--convert-in 0", "from 1 to 4096 bits"),
        ("binary", "mul", "--convert-in -3", "from 1 to 4096 bits"),
        ("binary", "mul", "--convert-in 4097", "from 1 to 4096 bits"),
        (
            named.as_str(),
            "f",
            "--handshake",
            "would both be `in_ready`",
        ),
    ] {
        let refusal = run(&verilog(spec, op, options));
        assert!(refusal.status != 0 && refusal.out.is_empty(), "{options}");
        assert!(refusal.err.contains(cause), "{}", refusal.err);
    }
}

#[test]
fn the_manual_quotes_the_header_of_its_example() {
    let page = std::fs::read_to_string(workspace().join("docs/wrappers.md"))
        .unwrap()
        .replace('\r', "");
    let command = page
        .lines()
        .find_map(|line| line.strip_prefix("$ numsys "))
        .unwrap();
    let text = output(&Vec::from_iter(
        command.split(' ').take_while(|&word| word != "-o"),
    ));
    let (_, quoted) = page.split_once("```text\n").unwrap();
    for line in quoted.lines().take_while(|&line| line != "```") {
        assert!(text.contains(line), "{line}");
    }
}
