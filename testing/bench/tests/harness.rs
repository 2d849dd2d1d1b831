//! Every contender passes the oracle, a wrong one does not, and the reports say what was measured.

use numsys_bench::{
    Case, Contender, Engine, Operands, Operation, Options, Stream, System, Timings, decimals_agree,
    job, plot, speed_tables,
};

fn cases(words: &str) -> Result<Vec<Case>, String> {
    let options = Options::parse(words.split_whitespace()).map_err(|error| error.to_string())?;
    Ok(options.expect("no request for help").cases)
}

#[test]
fn every_contender_agrees_with_the_oracle() {
    let mut checked = 0;
    for case in cases("1 7 32 200 3000").unwrap() {
        let count = (3000 / case.length).min(100);
        let Some(mut job) = job(case, Operands::random(case, count)) else {
            continue;
        };
        if case.length >= 200 {
            assert!(job.check().is_err(), "{case} passes before it has run");
        }
        job.pass();
        assert_eq!(job.check(), Ok(()), "{case}");
        checked += 1;
    }
    assert!(checked >= 340);
}

/// A binary multiplier that always answers 0.
struct Idle;

impl Engine for Idle {
    type Digit = u8;
    const OPERATION: Operation = Operation::MULTIPLY;

    fn digit(index: u8) -> u8 {
        index
    }

    fn index(digit: u8) -> u8 {
        digit
    }

    fn start() -> Self {
        Self
    }

    fn step(&mut self, _: u8, _: u8) -> Option<u8> {
        Some(1)
    }

    fn scale(&self) -> Option<i64> {
        Some(3)
    }
}

#[test]
fn a_wrong_digit_is_reported() {
    let case = cases("binary mul 32").unwrap()[0];
    let mut job = Stream::<Idle>::boxed(Operands::random(case, 3));
    job.pass();
    assert!(job.check().unwrap_err().contains("wrong from digit"));
}

#[test]
fn words_select_cases() {
    let case = Case {
        system: System::named("knuth").unwrap(),
        operation: Operation::DIVIDE,
        length: 10_000,
        contender: Contender::Numsys,
    };
    assert_eq!(cases("numsys 10,000 Knuth div div --bench"), Ok(vec![case]));
    assert_eq!(cases(&case.to_string()), Ok(vec![case]));
    assert_eq!(cases("1000000").unwrap().len(), (22 + 9) * 2 + 22);
    assert_eq!(cases("real complex mul 100").unwrap().len(), 6 + 2);
    assert_eq!(cases("lazy").unwrap().len(), 2 * 4);
    for (words, cause) in [
        ("knut", "`knut` is no system"),
        ("0", "a length must be"),
        ("knuth lazy", "no contender"),
        ("--rounds 0", "zero"),
    ] {
        assert!(cases(words).unwrap_err().contains(cause), "{words}");
    }
}

#[test]
fn tables_and_plot_show_the_timings() {
    let cases = cases("eisenstein salem mul numsys textbook 100000 1000000").unwrap();
    let timings: Timings = (cases.into_iter())
        .zip([10.0, 1234.0, 20.0, 15.0, 45.0])
        .collect();
    let expected = "\
### Nanoseconds a digit, construction included: numsys

| system     | op | 100,000 | 1,000,000 |
|------------|---:|--------:|----------:|
| eisenstein |  × |    10.0 |      20.0 |
| salem      |  × |    15.0 |      45.0 |

### Nanoseconds a digit, construction included: textbook

| system     | op | 100,000 |
|------------|---:|--------:|
| eisenstein |  × |   1,234 |

### Times faster than the textbook loop

| system     | op | 100,000 |
|------------|---:|--------:|
| eisenstein |  × |     123 |

### Times as long as in the Eisenstein system

| system | op | 100,000 | 1,000,000 |
|--------|---:|--------:|----------:|
| salem  |  × |    1.50 |      2.25 |

";
    assert_eq!(speed_tables(&timings), expected);
    let svg = plot(&timings).unwrap();
    assert_eq!(svg.matches("<circle").count(), timings.len());
    assert!(svg.contains("salem ×") && svg.contains("textbook") && !svg.contains("lazy"));
}

#[test]
fn decimals_agree_within_a_unit_of_their_last_place() {
    for (one, other, agree) in [
        ("0.999", "1.000", true),
        ("-0.001", "0.000", true),
        ("-1.50-0.25i", "-1.51-0.24i", true),
        ("0.998", "1.000", false),
        ("0.10", "0.010", false),
        ("1.50-0.25i", "1.50+0.25i", false),
        ("1.50+0.00i", "1.50", false),
        ("", "", false),
    ] {
        assert_eq!(decimals_agree(one, other), agree, "{one} and {other}");
    }
}
