//! Newton's method for a cube root of 2 + i, in base 2i, with no precision chosen in advance.
//!
//! Every iterate is an exact, endless stream. Asking for more places adds steps at the end, and the
//! earlier steps go on from the digit where they stopped.
//!
//! `cargo run -p numsys-systems --example newton --features knuth`

use numsys::Error;
use numsys_systems::knuth::Stream;

fn main() -> Result<(), Error> {
    let cube: Stream = "2 + i".parse()?;
    let step = |z: &Stream| z - (z - &cube / z.pow(2)) / 3;

    let (mut root, mut steps) = (Stream::try_from(1)?, 0);
    for places in [5, 20, 60] {
        loop {
            let next = step(&root);
            if next.to_decimal(places)? == root.to_decimal(places)? {
                break;
            }
            (root, steps) = (next, steps + 1);
        }
        println!("{steps} steps: {}", root.to_decimal(places)?);
    }
    println!("in base 2i: {:#}", root.prefix(40)?);
    println!("its cube: {}", root.pow(3).to_decimal(50)?);
    Ok(())
}
