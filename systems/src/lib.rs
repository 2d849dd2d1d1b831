//! A catalogue of numeration systems, each with its on-line operators.
//!
//! Each module is what `numsys::numsys!` makes of one spec, and has a Cargo feature of its name.
//! None is on by default, so a crate pays only for the systems that it uses; `all` enables them all.
//!
//! ```
//! # #[cfg(feature = "knuth")] {
//! use numsys_systems::knuth::{Digit, Multiplier};
//!
//! let two: Digit = "2".parse().unwrap();
//! let mut multiplier = Multiplier::new();
//! let first: Digit = multiplier.push(two, two);
//! assert_eq!((Multiplier::DELAY, first), (5, Digit::ZERO));
//! # }
//! ```

#![no_std]
#![forbid(unsafe_code)]

macro_rules! catalogue {
    ($($name:literal $file:literal)*) => {
        $(
            #[cfg(feature = $name)]
            numsys::numsys!($file);
        )*

        /// The name and the spec of every system, whichever features are on.
        pub const SPECS: &[(&str, &str)] = &[$(($name, include_str!(concat!("../", $file)))),*];
    };
}

catalogue! {
    "binary" "binary.nsys"
    "radix4" "radix4.nsys"
    "ternary" "ternary.nsys"
    "decimal" "decimal.nsys"
    "golden" "golden.nsys"
    "golden_square" "golden_square.nsys"
    "knuth" "knuth.nsys"
    "eisenstein" "eisenstein.nsys"
    "penney" "penney.nsys"
}
