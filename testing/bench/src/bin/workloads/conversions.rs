//! Values into digits, digits into decimals, and expressions that need both.

use numsys_systems::{binary, eisenstein, golden};

use crate::{Workload, places_fixed_by, random_digits, spread, timed, tribonacci};

const LENGTHS: [usize; 2] = [100_000, 1_000_000];

macro_rules! places {
    ($system:ident, $length:expr) => {
        places_fixed_by($length, "[1 0]".parse::<$system::Number>()?.to_complex())
    };
}

/// The workloads of one system, for each length: `value` into digits, and random digits out.
macro_rules! both_ways {
    ($system:ident, $value:literal) => {
        LENGTHS.into_iter().flat_map(|length| {
            let system = stringify!($system);
            let into_digits = move || {
                let (time, number) = timed(|| $value.parse::<$system::Stream>()?.prefix(length))?;
                Ok((time, number.to_decimal(places!($system, length))))
            };
            let into_decimals = move || {
                let digits = random_digits(&$system::Digit::ALL, 1).take(length);
                let (number, places) = ($system::Number::new(digits, 0), places!($system, length));
                timed(|| Ok(number.to_decimal(places)))
            };
            let names = [
                format!("{} into {length} digits, {system}", $value),
                format!("{length} digits into decimals, {system}"),
            ];
            [
                Workload::new("conversions", &names[0], into_digits),
                Workload::new("conversions", &names[1], into_decimals),
            ]
        })
    };
}

/// What `numsys eval` does for a million digits: the operands, two operators and the decimal value.
macro_rules! expression {
    ($system:ident, $x:literal * $y:literal / $z:literal) => {{
        let name = concat!($x, " * ", $y, " / ", $z, ", ", stringify!($system));
        Workload::new("expressions", name, || {
            let (length, parse) = (1_000_000, str::parse::<$system::Stream>);
            let places = places!($system, length);
            timed(|| {
                let result = parse($x)? * parse($y)? / parse($z)?;
                Ok(result.prefix(length)?.to_decimal(places))
            })
        })
    }};
}

pub fn all() -> Vec<Workload> {
    let mut all = Vec::new();
    all.extend(both_ways!(binary, "0.7"));
    all.extend(both_ways!(golden, "sqrt(2)"));
    all.extend(both_ways!(eisenstein, "0.3+0.2i"));
    all.extend(both_ways!(tribonacci, "0.3"));
    all.extend([
        Workload::new("conversions", "1 into 30 places, spread", || {
            timed(|| "1".parse::<spread::Stream>()?.to_decimal(30))
        }),
        expression!(eisenstein, "(0.3+0.2i)" * "[0 . 1 w -1]" / "(2-w)"),
        expression!(golden, "0.3" * "[0 . (1 0 -1)*]" / "sqrt(2)"),
        expression!(binary, "0.3" * "[0 . (1 0 -1)*]" / "0.7"),
        expression!(
            binary,
            "[0 . (1 1 0)*]" * "[0 . (1 0 -1)*]" / "[0 . (1 0)*]"
        ),
    ]);
    all
}
