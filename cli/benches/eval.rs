//! `numsys eval` against the same pipeline on generated types: `cargo bench -p numsys-cli`.
//!
//! The command's time is that of the whole process: deriving, the digits, and the decimal value.
//! The generated types give the digits alone. Each time is the least of three runs.

use std::error::Error;
use std::process::Command;
use std::time::{Duration, Instant};

use numsys_systems::{binary, eisenstein, golden};

const DIGITS: usize = 1_000_000;

type Digits = Result<Vec<usize>, Box<dyn Error>>;

fn least(mut run: impl FnMut() -> Digits) -> Result<(Duration, Vec<usize>), Box<dyn Error>> {
    let mut best = (Duration::MAX, Vec::new());
    for _ in 0..3 {
        let start = Instant::now();
        let digits = run()?;
        best = (start.elapsed().min(best.0), digits);
    }
    Ok(best)
}

fn command(system: &str, expression: &str) -> Digits {
    let output = Command::new(env!("CARGO_BIN_EXE_numsys"))
        .args([
            "eval",
            system,
            expression,
            "--json",
            "--digits",
            &DIGITS.to_string(),
        ])
        .output()?;
    let text = String::from_utf8(output.stdout)?;
    let list = text.split(['[', ']']).nth(1).ok_or("eval gave no digits")?;
    Ok(list.split(',').map(str::parse).collect::<Result<_, _>>()?)
}

macro_rules! compare {
    ($system:ident, $x:literal * $y:literal / $z:literal) => {
        let expression = concat!($x, " * ", $y, " / ", $z);
        let (generated, expected) = least(|| {
            let [x, y, z] = [$x, $y, $z].map(str::parse::<$system::Stream>);
            let digits = (x? * y? / z?).prefix(DIGITS)?;
            Ok(digits.digits().map($system::Digit::index).collect())
        })?;
        let (loaded, digits) = least(|| command(stringify!($system), expression))?;
        assert!(digits == expected, "the digits differ");
        let ratio = loaded.as_secs_f64() / generated.as_secs_f64();
        println!(
            "{:10} {expression:40} eval {loaded:7.2?}, generated {generated:7.2?}, ratio {ratio:.2}",
            stringify!($system)
        );
    };
}

fn main() -> Result<(), Box<dyn Error>> {
    // `cargo test --all-targets` runs this too, and without the flag.
    if std::env::args().any(|argument| argument == "--bench") {
        compare!(eisenstein, "(0.3+0.2i)" * "[0 . 1 w -1]" / "(2-w)");
        compare!(binary, "0.3" * "[0 . (1 0 -1)*]" / "0.7");
        compare!(golden, "0.3" * "[0 . (1 0 -1)*]" / "sqrt(2)");
    }
    Ok(())
}
