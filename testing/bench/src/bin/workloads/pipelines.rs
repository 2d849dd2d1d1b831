//! Deep and wide pipelines, each timed from its first constant to its decimal text.

use numsys::Error;
use numsys_systems::{binary, decimal, eisenstein};

use crate::{Workload, timed, tribonacci};

/// x ← 3.75·x·(1 − x) from √2/2, to 30 places. The map is chaotic, so each step loses half a bit.
macro_rules! logistic {
    ($system:ident, $steps:literal) => {
        || {
            let rate: $system::Stream = "3.75".parse()?;
            let one: $system::Stream = "1".parse()?;
            let mut x: $system::Stream = "sqrt(2)/2".parse()?;
            for _ in 0..$steps {
                x = &rate * &x * (&one - &x);
            }
            x.to_decimal(30)
        }
    };
}

/// z ← z² + c from c = −0.5 + 0.5i, 600 times, to 30 places.
fn quadratic() -> Result<String, Error> {
    let c: eisenstein::Stream = "-0.5 + 0.5i".parse()?;
    let mut z = c.clone();
    for _ in 0..600 {
        z = &z * &z + &c;
    }
    z.to_decimal(30)
}

/// x ← 1 + 1/x from √2/2, 300 times, to 30 places.
fn continued_fraction() -> Result<String, Error> {
    let one: binary::Stream = "1".parse()?;
    let mut x: binary::Stream = "sqrt(2)/2".parse()?;
    for _ in 0..300 {
        x = &one + &one / x;
    }
    x.to_decimal(30)
}

/// 1 + 1/2 + … + 1/1000, to 1,000 places.
fn harmonic() -> Result<String, Error> {
    let terms = (1..=1000).map(|k| decimal::Stream::from_ratio(1, k));
    terms.sum::<Result<decimal::Stream, _>>()?.to_decimal(1000)
}

/// The part of a name before its comma tells a peer what to compute.
pub fn all() -> Vec<Workload> {
    let pipeline = |name, work: fn() -> Result<String, Error>| {
        Workload::new("pipelines", name, move || timed(work))
    };
    vec![
        pipeline("logistic 1000, binary", logistic!(binary, 1000)),
        pipeline("logistic 200, binary", logistic!(binary, 200)),
        pipeline("logistic 200, tribonacci", logistic!(tribonacci, 200)),
        pipeline("quadratic 600, eisenstein", quadratic),
        pipeline("fraction 300, binary", continued_fraction),
        pipeline("harmonic 1000, decimal", harmonic),
    ]
}
