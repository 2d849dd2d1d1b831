//! `numsys verilog`. The crate `numsys-verilog` simulates what it writes.

use crate::{output, refuses, run};

fn verilog<'a>(spec: &'a str, op: &'a str, digits: &'a str) -> Vec<&'a str> {
    vec!["verilog", spec, "--op", op, "--digits", digits]
}

#[test]
fn the_top_module_is_named_for_the_system_and_the_operator() {
    for op in ["mul", "div", "add", "sub"] {
        let text = output(&verilog("GoldenSquare", op, "8"));
        assert!(text.contains(&format!("\nmodule golden_square_{op} (\n")));
        assert!(text.contains("for N = 8 digits") && !text.contains("_tb"));
    }
}

#[test]
fn a_file_gets_the_same_text_and_the_bench_on_request() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("unit.v");
    let args = [verilog("binary", "mul", "8"), vec!["--testbench"]].concat();
    assert_eq!(
        output(&[&args[..], &["-o", path.to_str().unwrap()]].concat()),
        ""
    );
    let text = std::fs::read_to_string(path).unwrap();
    assert_eq!(text, output(&args));
    assert!(text.contains("\nmodule binary_mul (") && text.contains("\nmodule binary_mul_tb;"));
}

#[test]
fn a_refusal_is_that_of_the_parallel_engine_and_writes_nothing() {
    let folder = tempfile::tempdir().unwrap();
    let [spec, file] = ["test.nsys", "unit.v"].map(|name| folder.path().join(name));
    let [spec_name, file_name] = [&spec, &file].map(|path| path.to_str().unwrap());
    for statements in [
        "base = 2; alphabet = 0..=2;",
        "base = 3/2; alphabet = -1..=1;",
        "base = 2; alphabet = -1..=1; multiply { delay = 2; }",
    ] {
        std::fs::write(&spec, format!("system Test {{ {statements} }}")).unwrap();
        let refusal = run(&[
            verilog(spec_name, "mul", "8"),
            vec!["--datapath", "digits", "-o", file_name],
        ]
        .concat());
        assert_eq!((refusal.status, file.exists()), (1, false), "{statements}");
        assert!(refusal.err.contains("parallel"), "{}", refusal.err);
        let check = run(&["check", spec_name, "--parallel"]);
        // A report that has an adder gives the reason for a missing operation in its own text.
        let reason = refusal
            .err
            .lines()
            .next()
            .unwrap()
            .trim_start_matches("error: ");
        let said = check.out + &check.err;
        assert!(said.contains(reason), "{said}");
    }
}

#[test]
fn the_datapath_is_digit_strings_where_they_exist_and_a_note_names_the_other() {
    let with = |spec, flags: &[&'static str]| {
        let run = run(&[verilog(spec, "mul", "8"), flags.to_vec()].concat());
        assert_eq!(run.status, 0, "{}", run.err);
        (run.out, run.err)
    };
    let ((default, note), strings) = (
        with("radix4", &[]),
        with("radix4", &["--datapath", "digits"]),
    );
    assert!(
        note.starts_with("note: ") && note.contains("`--datapath binary`"),
        "{note}"
    );
    assert_eq!((default, String::new()), strings);
    let (words, said) = with("radix4", &["--datapath", "Binary"]);
    assert!(words.contains("// Error budget") && said.is_empty());
    assert_eq!(with("binary", &[]).1, "");

    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("test.nsys");
    std::fs::write(&path, "system Test { base = 3/2; alphabet = -1..=1; }").unwrap();
    let spec = path.to_str().unwrap();
    assert_eq!(with(spec, &[]), with(spec, &["--datapath", "binary"]));
}

#[test]
fn a_declared_operator_has_ports_named_for_its_operands() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("test.nsys");
    let text =
        "system Test { base = 2; alphabet = -1..=1; operator fma(gain, x, bias) = gain*x + bias; }";
    std::fs::write(&path, text).unwrap();
    let with = |flags: &[&'static str]| {
        [verilog(path.to_str().unwrap(), "fma", "8"), flags.to_vec()].concat()
    };
    let ports = "  input  wire [8:0] gain,\n  input  wire [1:0] x,\n  input  wire [8:0] bias,\n";
    let design = output(&with(&["--load", "gain,bias"]));
    assert!(
        design.contains(ports) && design.contains("GAIN * X + BIAS = base^"),
        "{design}"
    );
    refuses(&with(&["--datapath", "digits"]), 1, &["--datapath binary"]);
    refuses(&with(&["--load", "gain,x"]), 1, &["multiply each other"]);
    refuses(
        &with(&["--load", "y"]),
        2,
        &["no operand `y`", "gain, x, bias"],
    );
}

#[test]
fn bad_usage_is_refused() {
    for digits in ["0", "-3", "1025", "many"] {
        refuses(
            &verilog("binary", "mul", digits),
            2,
            &["from 1 to 1024 digits"],
        );
    }
    refuses(&verilog("binary", "pow", "8"), 2, &["mul, div, add, sub"]);
    refuses(&["verilog", "binary", "--op", "mul"], 2, &["--digits"]);
}
