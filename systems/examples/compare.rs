//! Which of two sums of square roots is larger? No precision is chosen: each pipeline stops at the
//! digit that decides, so a close pair costs more than a distant one.
//!
//! `cargo run -p numsys-systems --example compare --features decimal`

use std::cell::Cell;
use std::cmp::Ordering;
use std::rc::Rc;

use numsys::Error;
use numsys_systems::decimal::Stream;

/// Equal values never part, so a comparison needs a limit.
const MAX_DIGITS: usize = 1000;

/// The sum of the roots. `most` becomes the most digits that were read of any one root.
fn sum_of_roots(squares: &[u32], most: &Rc<Cell<usize>>) -> Result<Stream, Error> {
    let root = |square: &u32| {
        let (root, most) = (format!("sqrt({square})").parse::<Stream>()?, most.clone());
        let watched = root.digits()?.zip(1..).map(move |(digit, count)| {
            most.set(most.get().max(count));
            digit
        });
        Ok(Stream::new(watched, root.exponent()?))
    };
    squares.iter().map(root).sum()
}

fn show(squares: &[u32]) -> String {
    let roots: Vec<String> = squares.iter().map(|square| format!("√{square}")).collect();
    roots.join(" + ")
}

fn main() -> Result<(), Error> {
    let pairs: [(&[u32], &[u32]); 4] = [
        (&[2, 3], &[20]),
        (&[10, 11], &[5, 18]),
        (&[1000, 1003, 1005, 1006], &[1001, 1002, 1004, 1007]),
        (&[2, 8], &[18]),
    ];
    for (left, right) in pairs {
        let most = Rc::default();
        let (a, b) = (sum_of_roots(left, &most)?, sum_of_roots(right, &most)?);
        let verdict = match a.compare(&b, MAX_DIGITS)? {
            Some(Ordering::Less) => "<",
            Some(_) => ">",
            None => "cannot be told from",
        };
        let (left, right, most) = (show(left), show(right), most.get());
        println!("{left} {verdict} {right}, after {most} digits");
    }
    Ok(())
}
