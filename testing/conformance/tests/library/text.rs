//! Digit text.

use numsys::Error;
use numsys_oracle::Rng;

use super::subjects::{SUBJECTS, indices, subject};

#[test]
fn what_is_printed_parses_back() {
    let mut rng = Rng::new(1);
    for subject in SUBJECTS.iter() {
        let alone = (0..subject.oracle.digit_count()).map(|digit| (vec![digit as u8], 1));
        let mut words: Vec<_> = alone.chain([(Vec::new(), 7)]).collect();
        for exponent in (-3..9).chain([-65, -64, 64, 80, i64::MIN, i64::MAX]) {
            words.push((indices(&subject.random(&mut rng, 7)), exponent));
        }
        for (digits, exponent) in words {
            let number = subject.loaded.number(digits, exponent);
            for text in [
                format!("{number}"),
                format!("{number:#}"),
                format!("{number:^30}"),
            ] {
                let read = subject.loaded.parse_number(&text).unwrap();
                assert_eq!(read, number, "{}: {text}", subject.name);
                assert_eq!(read.to_string(), number.to_string());
            }
        }
    }
}

#[test]
fn numbers_print_in_both_forms() {
    for (name, spaced, compact) in [
        ("Binary", "[0 . 1 -1 0 1]", "[0.1T01]"),
        ("Binary", "[0 . 1 -1] * base^-100", "[0.1T] * base^-100"),
        ("Decimal", "[1 -6 . 0 -1]", "[16\u{305}.0T]"),
        ("Penney", "[i -i 0]", "[ii\u{305}0]"),
        ("NamedT", "[T -1]", "[T1\u{305}]"),
        ("Eisenstein", "[1 0 . -1 w]", "[1 0 . -1 w]"),
        ("Centesimal", "[1 2]", "[1 2]"),
    ] {
        let number = subject(name).loaded.parse_number(spaced).unwrap();
        assert_eq!(
            (&*format!("{number}"), &*format!("{number:#}")),
            (spaced, compact)
        );
    }
    let one = subject("Binary").loaded.parse_number("1").unwrap();
    assert_eq!(format!("{one:5}|{one:_<5}"), "  [1]|[1]__");
}

#[test]
fn a_repeating_tail_has_its_exact_value() {
    let mut rng = Rng::new(2);
    for subject in SUBJECTS.iter() {
        let [head, tail] = [(); 2].map(|()| indices(&subject.random(&mut rng, 5)));
        let [head, tail] = [head, tail].map(|digits| {
            let length = digits.len() as i64;
            subject.loaded.number(digits, length)
        });
        let inner = |text: String| text[1..text.len() - 1].to_owned();
        let text = format!(
            "[{} . ({})*]",
            inner(head.to_string()),
            inner(tail.to_string())
        );
        let one = subject.integer(1);
        let repeated = subject
            .value(&tail)
            .over(&one.shifted(tail.exponent()).minus(&one));
        subject.hold(
            &subject.parse(&text),
            &subject.value(&head).plus(&repeated),
            200,
        );
    }
}

#[test]
fn text_reads_as_people_save_it() {
    let loaded = &subject("Binary").loaded;
    for text in [
        "\u{feff}[1 0 . -1]\r\n",
        "[1\t0\r\n.\u{a0}−1 ]",
        " [ 10.T ] ",
        "[1\u{200b}0.T(0)*]",
    ] {
        assert_eq!(loaded.parse_number(text).unwrap().to_string(), "[1 0 . -1]");
    }
}

#[test]
fn a_mistake_is_named_and_placed() {
    for (name, text, place, cause) in [
        ("Binary", "[1 0", "", "`]` is missing"),
        ("Binary", "[ ]", "[ ]", "no digit"),
        ("Binary", "[1 2]", "2", "\"2\" is not a digit of Binary"),
        ("Binary", "[0.102]", "2", "not a digit"),
        ("Binary", "[1 10]", "10", "put a space"),
        ("Binary", "[0.1-1]", "1-1", "`[0 . 1 -1]` for several"),
        ("Binary", "[0.01 1]", "01", "`[0 . 0 1 1]` for several"),
        ("Binary", "[1 0-1]", "0-1", "`[1 0 -1]` for several"),
        ("Eisenstein", "[1 1w]", "1w", "several digits"),
        ("Binary", "[1 - 1]", "-", "no space"),
        ("Binary", "[0 . 1 ...]", ".", "second point"),
        ("Binary", "[1,,0]", ",", "missing before"),
        ("Binary", "[1 (0 1)*]", "0 1", "follow the point"),
        ("Binary", "[0 . ()*]", "", "no digit"),
        ("Binary", "[0 . (1)* 0]", "(1)*", "a final"),
        ("Binary", "[0 . 1)*]", ")", "no `(`"),
        ("Binary", "[0 . (0 1)*]", "0 1", "is finite"),
        ("Binary", "[1] 1", " 1", "only a power"),
        ("Binary", "[1] * base^1 0", " * base^1 0", "only a power"),
        ("Centesimal", "[0.99]", "99", "not a digit"),
        ("CarrySave", "[1T]", "T", "not a digit"),
    ] {
        let Err(Error::Parse(error)) = subject(name).loaded.parse_number(text) else {
            panic!("{text} is accepted");
        };
        assert_eq!(&text[error.span()], place, "{text}: {error}");
        assert!(error.to_string().contains(cause), "{text}: {error}");
    }
    let overflow = subject("Binary")
        .loaded
        .parse_number("[1] * base^9223372036854775807");
    assert_eq!(overflow, Err(Error::ExponentOverflow));
}

#[test]
fn mangled_text_is_refused_or_prints_back() {
    let pieces = "[|[|]|]|(|)|)*|*|.|,| | |0|1|1|T|w|i|-|^|2|\u{305}|\u{feff}|−|²|base|e|/|√|ī";
    let pieces: Vec<&str> = pieces.split('|').collect();
    let (mut rng, mut accepted) = (Rng::new(3), 0);
    for subject in ["Binary", "Eisenstein", "Penney", "Halves"].map(subject) {
        for round in 0..10_000 {
            let body: String = (0..rng.below(8))
                .map(|_| pieces[rng.below(pieces.len())])
                .collect();
            let text = if round % 4 == 0 {
                body
            } else {
                format!("[{body}]")
            };
            match subject.loaded.parse_stream(&text) {
                Ok(stream) => {
                    let prefix = stream.prefix(9).unwrap();
                    assert_eq!(subject.loaded.parse_number(&prefix.to_string()), Ok(prefix));
                    accepted += 1;
                }
                Err(Error::Parse(error)) => assert!(text.get(error.span()).is_some(), "{text}"),
                Err(_) => {}
            }
        }
    }
    assert!(accepted > 1000);
}
