//! `numsys-interpreter`, where it does more than the command can show.

use std::ops::ControlFlow;

use numsys_interpreter::{
    Error, ErrorKind, Number, Operator, Progress, Report, Residual, RowReader, Running, Source,
    Spec, System, Trace, TraceOptions,
};

use crate::files::as_saved;

fn binary() -> System {
    System::parse("system Binary { base = 2; alphabet = -1..=1; }").unwrap()
}

#[test]
fn all_but_streams_may_change_threads() {
    let system = binary();
    let running = system.operator("add").unwrap().start();
    type Shared = (
        Spec,
        Operator,
        Running,
        RowReader,
        Number,
        Trace,
        Report,
        Error,
    );
    let others: Option<Shared> = None;
    let delay = std::thread::spawn(move || {
        (
            system.is_real(),
            running.exponent().unwrap(),
            others.is_none(),
        )
    });
    assert_eq!(delay.join().unwrap(), (true, 2, true));
}

#[test]
fn each_error_has_its_kind() {
    let (system, other) = (binary(), binary());
    let unsigned = System::parse("system U { base = 2; alphabet = 0..=2; }").unwrap();
    let decimal = System::parse("system D { base = 10; alphabet = -6..=6; }").unwrap();
    let (multiply, one) = (
        system.operator("MUL").unwrap(),
        system.evaluate("1").unwrap(),
    );
    let two = "system A { base = 2; alphabet = -1..=1; } system B { base = 3; alphabet = -2..=2; }";
    let six = decimal.digit("6").unwrap();
    let huge = system.evaluate("[1] * base^99999999").unwrap();
    let foreign = [one.clone(), other.evaluate("1").unwrap()];
    for (error, kind) in [
        (System::parse("system {").err(), ErrorKind::Spec),
        (System::parse(two).err(), ErrorKind::SeveralSystems),
        (unsigned.operator("sub").err(), ErrorKind::Unavailable),
        (unsigned.evaluate("[1] - [1]").err(), ErrorKind::Unavailable),
        (system.evaluate("1 +").err(), ErrorKind::Input),
        (system.number("[2]").err(), ErrorKind::Input),
        (system.evaluate("2i").err(), ErrorKind::NotRepresentable),
        (system.evaluate("1/0").err(), ErrorKind::DivisionByZero),
        (
            system.evaluate("sqrt(1/0)").err(),
            ErrorKind::DivisionByZero,
        ),
        (system.evaluate("1/([1] - [1])").err(), ErrorKind::ZeroLimit),
        (huge.approximate(1).err(), ErrorKind::Overflow),
        (one.approximate(0).err(), ErrorKind::Argument),
        (system.operator("pow").err(), ErrorKind::Argument),
        (multiply.apply(&foreign[..1]).err(), ErrorKind::Argument),
        (multiply.apply(&foreign).err(), ErrorKind::Argument),
        (
            multiply.start().push(&[six, six]).err(),
            ErrorKind::Argument,
        ),
        (multiply.start().push(&[]).err(), ErrorKind::Argument),
    ] {
        let error = error.unwrap_or_else(|| panic!("no {kind:?}"));
        assert_eq!(error.kind(), kind, "{error}");
        assert!(!error.to_string().contains("`--"), "{error}");
    }
}

#[test]
fn a_place_indexes_its_source() {
    let source = Source::new("cell", "1 +\n [0 . 1 7]");
    let error = binary().evaluate(source.clone()).unwrap_err();
    let diagnostic = &error.diagnostics()[0];
    let place = diagnostic.place().unwrap();
    assert_eq!(diagnostic.source(), Some(&source));
    assert_eq!(
        (&source.text()[place.bytes], place.line, place.column),
        ("7", 2, 9)
    );
}

#[test]
fn a_long_run_can_be_stopped_and_taken_up() {
    let third = binary().evaluate("1/3").unwrap();
    let mut seen = Vec::new();
    let stopped = third.approximate_with(10_000_000, |progress| {
        seen.push(progress);
        if progress != Progress::Digits(8192) {
            ControlFlow::Continue(())
        } else {
            ControlFlow::Break(())
        }
    });
    assert_eq!(stopped.unwrap_err().kind(), ErrorKind::Interrupted);
    assert!(seen.ends_with(&[Progress::Digits(4096), Progress::Digits(8192)]));
    assert!(
        third
            .approximate(100)
            .unwrap()
            .re()
            .starts_with("0.3333333333333333")
    );
}

#[test]
fn rows_may_come_a_byte_at_a_time() {
    let system = binary();
    for bytes in as_saved("# 𝑥 and y\n1 -1\n\n0 1\n") {
        let (mut rows, mut read) = (RowReader::new(&system.operator("add").unwrap()), Vec::new());
        for piece in bytes.chunks(1).map(Some).chain([None]) {
            match piece {
                Some(piece) => rows.feed(piece),
                None => rows.end(),
            }
            while let Some(row) = rows.next_row().unwrap() {
                read.extend(row.iter().map(|&digit| system.digit_text(digit)));
            }
        }
        assert_eq!(read, ["1", "-1", "0", "1"], "{bytes:?}");
    }
}

#[test]
fn a_trace_is_data_too() {
    let operands = ["[0 . 1 1]".into(), "[0 . 1 -1 1]".into()];
    let divide = binary().operator("div").unwrap();
    let trace = divide.trace(&operands, &TraceOptions::default()).unwrap();
    // The divisor 3/8 is shifted to 3/4, and the first residual is 2·(1/2)/8.
    let first = trace.steps().iter().position(|step| step.digit.is_some());
    assert_eq!(first, Some(4));
    let Some(Residual::Sequential { value, point, .. }) = &trace.steps()[4].residual else {
        panic!("{trace}");
    };
    assert_eq!((value.re, point.re), (0.125, 0.125 / 0.75));
    assert_eq!(trace.result().to_decimal(1), "2.0");
}

/// A quadratic value is enclosed by an integer square root, and any other by its field.
#[test]
fn each_root_of_a_quadratic_is_converted_as_itself() {
    let knuth = System::parse("system Knuth { base = 2i; alphabet = -2..=2; }").unwrap();
    for (expression, expected) in [
        ("(1 - sqrt(2))", "-0.4142135624+0.0000000000i"),
        ("(1 + sqrt(2))", "2.4142135624+0.0000000000i"),
        ("(0.1 - sqrt(-3))", "0.1000000000-1.7320508076i"),
        ("root(3x^2 + x + 1, near i)", "-0.1666666667+0.5527707984i"),
        ("(sqrt(2) + sqrt(-3))", "1.4142135624+1.7320508076i"),
    ] {
        let stream = knuth.evaluate(expression).unwrap();
        assert_eq!(stream.to_decimal(10).unwrap(), expected);
    }
}
