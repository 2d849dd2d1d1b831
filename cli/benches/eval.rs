//! `numsys eval` against the same pipeline on generated types: `cargo bench -p numsys-cli`.
//!
//! The command's time is that of its whole process: deriving, the digits and the decimal value.

use std::error::Error;
use std::process::Command;
use std::time::Instant;

use numsys_systems::{binary, eisenstein, golden};
use serde_json::Value;

const DIGITS: usize = 1_000_000;

/// Seconds of processor time, children included, where Linux tells them. Elsewhere, elapsed ones.
fn seconds(start: Instant) -> f64 {
    let ticks = std::fs::read_to_string("/proc/self/stat")
        .ok()
        .and_then(|stat| {
            let times = stat.rsplit(')').next()?.split_whitespace().skip(11).take(4);
            times
                .map(|time| time.parse::<f64>().ok())
                .sum::<Option<f64>>()
        });
    ticks.map_or(start.elapsed().as_secs_f64(), |ticks| ticks / 100.0)
}

macro_rules! compare {
    ($system:ident, $x:literal * $y:literal / $z:literal) => {
        let (name, expression) = (stringify!($system), concat!($x, " * ", $y, " / ", $z));
        let start = Instant::now();
        let before = seconds(start);
        let output = Command::new(env!("CARGO_BIN_EXE_numsys"))
            .args(["eval", name, expression, "--json", "--digits", &DIGITS.to_string()])
            .output()?;
        let command = seconds(start) - before;
        let result: Value = serde_json::from_slice(&output.stdout)?;
        let places = result["re"].as_str().and_then(|re| re.split('.').nth(1)).map_or(0, str::len);

        let before = seconds(start);
        let [x, y, z] = [$x, $y, $z].map(str::parse::<$system::Stream>);
        let prefix = (x? * y? / z?).prefix(DIGITS)?;
        let digits = seconds(start) - before;
        let decimal = prefix.to_decimal(places);
        let both = seconds(start) - before;

        let indices: Value = prefix.digits().map($system::Digit::index).collect();
        assert!(result["digits"] == indices, "the digits differ");
        assert!(result["re"].as_str().is_some_and(|re| decimal.starts_with(re)), "the values differ");
        println!("{name}, {expression}: eval {command:.2} s; generated {both:.2} s, or {digits:.2} s for the digits alone");
    };
}

fn main() -> Result<(), Box<dyn Error>> {
    // `cargo test --all-targets` runs this too, and without the flag.
    if std::env::args().any(|argument| argument == "--bench") {
        compare!(eisenstein, "(0.3+0.2i)" * "[0 . 1 w -1]" / "(2-w)");
        compare!(binary, "0.3" * "[0 . (1 0 -1)*]" / "0.7");
        compare!(
            binary,
            "[0 . (1 1 0)*]" * "[0 . (1 0 -1)*]" / "[0 . (1 0)*]"
        );
        compare!(golden, "0.3" * "[0 . (1 0 -1)*]" / "sqrt(2)");
    }
    Ok(())
}
