//! An endless input, and an endless result: the square of the Thue–Morse number 0.01101001… in
//! base φ, over 7. It writes digits until its reader goes away.
//!
//! `cargo run -p numsys-systems --example endless --features golden | head`

use std::error::Error;
use std::io::{ErrorKind, Write, stdout};

use numsys_systems::golden::{Digit, Stream};

const DIGITS_IN_A_LINE: usize = 32;

fn main() -> Result<(), Box<dyn Error>> {
    let bits = [Digit::ZERO, "1".parse()?];
    let thue_morse = (0u64..).map(move |n| bits[n.count_ones() as usize % 2]);
    let x = Stream::new(thue_morse, 0);
    let result = &x * &x / Stream::try_from(7)?;

    let mut digits = result.digits()?;
    let mut line = format!("{} = φ^{} × 0.", result.to_decimal(20)?, result.exponent()?);
    loop {
        match writeln!(stdout(), "{line}") {
            Err(error) if error.kind() == ErrorKind::BrokenPipe => return Ok(()),
            written => written?,
        }
        let next = digits.by_ref().take(DIGITS_IN_A_LINE);
        line = next.map(|digit| format!("{digit:>3}")).collect();
    }
}
