//! Inline specs, in surroundings that could confuse generated code.

use std::fmt::Debug;
use std::hash::Hash;

#[allow(dead_code, non_camel_case_types, non_snake_case, unused_macros)]
mod crowded {
    pub struct Result;
    pub struct Option;
    pub struct Digit;
    pub struct u8;
    pub mod core {}
    pub mod plan {}
    pub fn Some() {}
    macro_rules! concat {
        () => {};
    }

    numsys::numsys! {
        /// Two systems side by side.
        system First { base = 2; alphabet = -1..=1; }
        system SecondOne { let w = root(x^2 + x + 1, near -0.5 + 0.87i); base = w - 1; alphabet = {0, +-1, +-w, +-w^2}; }
    }
    numsys::numsys!("../../systems/knuth.nsys");
}

#[no_implicit_prelude]
mod bare {
    ::numsys::numsys! { system Bare { base = 2; alphabet = -1..=1; } }
}

numsys::numsys! {
    system Type { let fn = 1/2; base = 2; alphabet = {0, +-fn, +-1}; }
    system Crate { base = 3; alphabet = -2..=2; }
    system Core { base = 4; alphabet = -2..=2; }
}

macro_rules! radix {
    ($name:ident, $base:expr, $digits:expr) => {
        numsys::numsys! { system $name { base = 2 * $base; alphabet = $digits; } }
    };
}

radix!(Six, 1 + 2, -4..=4);

macro_rules! included {
    ($path:literal) => {
        numsys::numsys!($path,);
    };
}

included!(r"../../systems/ternary.nsys");

#[test]
fn generated_code_ignores_the_names_around_it() {
    assert_eq!(crowded::first::Multiplier::DELAY, 3);
    assert_eq!(
        crowded::second_one::Digit::ALL.map(|digit| digit.to_string()),
        ["0", "1", "-1", "w", "-w", "w^2", "-w^2"]
    );
    assert_eq!(crowded::knuth::Divider::DELAY, 5);
    assert_eq!(bare::bare::Digit::ALL.len(), 3);
}

#[test]
fn keywords_are_names() {
    assert_eq!("fn".parse(), Ok(r#type::Digit::ALL[1]));
    assert_eq!((crate_::Digit::ALL.len(), core::Digit::ALL.len()), (5, 5));
}

#[test]
fn fragments_of_other_macros_keep_their_meaning() {
    // 0.4 × 0.3 in base 6 is 1/3.
    let [four, three] = ["4", "3"].map(|text| text.parse().unwrap());
    let mut multiplier = six::Multiplier::new();
    let mut product = 0.0;
    for k in 1..20 {
        let (x, y) = if k == 1 {
            (four, three)
        } else {
            (six::Digit::ZERO, six::Digit::ZERO)
        };
        product +=
            multiplier.push(x, y).to_complex().re * 6f64.powi(six::Multiplier::DELAY as i32 - k);
    }
    assert!((product - 1.0 / 3.0).abs() < 1e-12);
    assert_eq!(ternary::Digit::ALL.len(), 4);
}

#[test]
fn the_types_have_their_traits() {
    fn operator<T: Clone + Debug + Default + Send + Sync>() -> String {
        format!("{:?}", T::default())
    }
    fn digit<T: Copy + Eq + Hash + Debug + Send + Sync + std::str::FromStr>() -> usize {
        size_of::<Option<T>>()
    }
    use crowded::first::{Adder, Digit, Divider, Multiplier, Preprocessor, Subtractor};
    let shown = [
        operator::<Multiplier>(),
        operator::<Divider>(),
        operator::<Adder>(),
        operator::<Subtractor>(),
        operator::<Preprocessor>(),
    ];
    assert!(shown.iter().all(|text| text.contains("First")));
    assert_eq!(digit::<Digit>(), 1);
}
