//! The input of `stream`, as spreadsheets and data libraries save it.

use crate::{Run, command, finish};

fn product(input: &str) -> Run {
    finish(
        command(&["stream", "decimal", "mul", "--pad", "1"]),
        input.as_bytes(),
    )
}

#[test]
fn a_saved_table_reads_as_the_plain_one() {
    // 0.2(−5) × 0.40 = 0.06 = 10 × 0.006, and the digits 0, 1, −4 are that.
    let expected = product("2 4\n-5 0\n");
    assert_eq!(
        (&*expected.out, &*expected.err),
        ("0\n1\n-4\n", "exponent 1\n")
    );
    for (input, headings) in [
        ("\"2\",\"4\"\r\n\"-5\",\"0\"\r\n", 0),
        ("“2” “4”\n=\"-5\";'0\n", 0),
        ("\" 2 \",\"4\",\"\"\n,\n\"1 - 6\",(1 - 1)\n\u{1A}", 0),
        ("2,,4\n-5,,0\n", 0),
        ("2.0\t4.00E+00\n-5.0\t0.0\n", 0),
        ("# x\u{2028}2 4\u{85}-5 0", 0),
        (
            "#x,y\n########\n## 1. part\n#1,1\n2,4 #first\n\"# a, b\",\n-5,0 # N/A\n",
            0,
        ),
        ("x,y\n2,4\n-5,0\n", 1),
        ("x y\n2 4\n-5 0\n", 1),
        ("\u{FEFF}\"digit of X\";\"digit #2\"\r\n2;4\r\n-5;0\r\n", 1),
        (
            "sep=;\nRun of 2024-01-05;\n\nfirst factor;second factor\n2;4\n-5;0\n",
            3,
        ),
    ] {
        let run = product(input);
        assert_eq!(
            (run.status, &run.out),
            (0, &expected.out),
            "{input:?}: {}",
            run.err
        );
        assert_eq!(
            run.err.matches("skipped as a heading").count(),
            headings,
            "{input:?}"
        );
    }
}

#[test]
fn an_error_value_is_no_comment() {
    let values = [
        "#DIV/0!",
        "#N/A",
        "#n/a",
        "#NAME?",
        "#SPILL!",
        "#NV",
        "#¡VALOR!",
        "#ДЕЛ/0!",
    ];
    let rows = ["@,4", "\"@\";\"4\"", "@ @", "4,@", "1,1,@,4"];
    let known = values
        .iter()
        .zip(rows.iter().cycle())
        .map(|(value, row)| (*value, row.replace('@', value)));
    let by_place = [("#####", "#####,4"), ("#PUUTTUU", "#PUUTTUU\t#PUUTTUU")];
    for (value, row) in known.chain(by_place.map(|(value, row)| (value, row.to_owned()))) {
        let run = product(&format!("2,4\n{row}\n-5,0\n"));
        let message = format!("line 2 of the input: `{value}` is a spreadsheet's error value");
        assert!(
            run.status == 1 && run.err.contains(&message),
            "{row}: {run:?}"
        );
    }
}

#[test]
fn a_line_with_two_readings_is_refused() {
    for (input, message) in [
        (
            "NaN,NaN\n2,4\n",
            "line 1 of the input: \"NaN\" is not a digit",
        ),
        ("Err:502,Err:503\n2,4\n", "is not a digit"),
        ("l,4\n2,4\n", "\"l\" is not a digit"),
        ("x,7\n2,4\n", "\"x\" is not a digit"),
        ("i,y\n2,4\n", "\"i\" is not a digit"),
        ("7,8\n2,4\n", "\"7\" is not a digit"),
        (
            "x,y\na,b\n2,4\n",
            "line 2 of the input: \"a\" is not a digit",
        ),
        ("2,4\nx,y\n", "line 2 of the input: \"x\" is not a digit"),
        ("x,y,u,v\n2,4,1,1\n", "it names 4 columns"),
        ("2,0;4,0\n", "write `2.0;4.0` or `2 0 4 0`"),
        ("2,4\n-,-\n", "\"-\" is not a digit"),
        ("2,(5)\n", "write `5` or `-5`"),
        ("2,,4,1,,0\n", "a cell is empty"),
        ("2,\"\"\n", "no partner"),
        ("2,\"4\n", "a quote is not closed"),
        ("\"2,4\"\n", "is not a digit"),
    ] {
        let run = product(input);
        assert!(
            run.status == 1 && run.err.contains(message),
            "{input:?}: {run:?}"
        );
    }
    // The first line has settled what a comma is.
    assert_eq!(product("1,1;1,1\n2,0;4,0\n").status, 0);
}
