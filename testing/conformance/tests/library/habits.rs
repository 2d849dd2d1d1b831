//! Rust's own numbers, formats and traits, with generated types.

use numsys::{Adds, Complex64, Error, IntoOperand, Multiplies, Operand, System};
use numsys_systems::{binary, decimal, eisenstein, golden, knuth};

use super::typed::unsigned;

#[test]
fn literals_stand_on_either_side_and_need_no_type() -> Result<(), Error> {
    let (x, n) = (
        golden::Stream::from_ratio(1, 4)?,
        golden::Number::try_from(3)?,
    );
    assert_eq!((&x * 2).to_decimal(2)?, "0.50");
    assert_eq!((1 - &x).to_decimal(2)?, "0.75");
    assert_eq!((&x * 3.75).to_decimal(4)?, "0.9375");
    assert_eq!((3.75 * &x * (1 - &x)).to_decimal(6)?, "0.703125");
    assert_eq!(((1 - &n) / 8 + 0.5).to_decimal(2)?, "0.25");
    assert_eq!(
        (10_000_000_000 / n.clone() - 1u128).to_decimal(1)?,
        "3333333332.3"
    );
    assert_eq!((n * 0.5f32 + usize::MAX - usize::MAX).to_decimal(1)?, "1.5");

    let mut running = x;
    running += 1;
    running *= 4u8;
    running -= 0.5;
    running /= -9i64;
    running <<= 1;
    running >>= 1usize;
    assert_eq!(running.to_f64()?, -0.5);

    let z = knuth::Stream::try_from(2)?;
    assert_eq!((Complex64::I * &z + Complex64::ONE).to_decimal(0)?, "1+2i");
    Ok(())
}

#[test]
fn a_literal_that_the_system_cannot_hold_fails_when_it_is_read() -> Result<(), Error> {
    let x = binary::Stream::try_from(1)?;
    assert_eq!((&x * f64::NAN).exponent(), Err(Error::NotFinite));
    assert_eq!((&x + Complex64::I).exponent(), Err(Error::NotReal));
    assert_eq!((&x / 0).exponent(), Err(Error::DivisionByZero));
    assert_eq!(
        (unsigned::Stream::try_from(5)? * -1).exponent(),
        Err(Error::Negative)
    );
    Ok(())
}

#[test]
fn code_for_the_first_release_still_infers() -> Result<(), Error> {
    struct Half;
    impl From<Half> for binary::Stream {
        fn from(_: Half) -> Self {
            "1/2".parse().unwrap()
        }
    }
    impl Operand for Half {
        type System = binary::System;
    }
    fn times<S: Multiplies>(
        x: numsys::Stream<S>,
        y: impl Operand<System = S>,
    ) -> numsys::Stream<S> {
        x * y
    }
    // The right operand alone tells the system of the left.
    let sum = numsys::Stream::try_from(3)? + binary::Number::try_from(2)?;
    assert_eq!((times(sum, Half) + Half).to_decimal(1)?, "3.0");
    Ok(())
}

#[test]
fn generic_code_takes_literals_and_knows_the_base_and_the_alphabet() -> Result<(), Error> {
    fn polynomial<S: Adds + Multiplies>(x: impl IntoOperand<S>) -> numsys::Stream<S> {
        let x = x.into_stream(&S::default());
        2 * x.pow(2) + 1
    }
    fn facts<S: System + Default>() -> (Complex64, usize) {
        (S::base(), S::alphabet().len())
    }
    assert_eq!(polynomial::<golden::System>(3).to_decimal(1)?, "19.0");
    assert_eq!(facts::<knuth::System>(), (Complex64::new(0.0, 2.0), 5));
    assert_eq!(golden::System::base().re, 1.618033988749895);
    assert!(eisenstein::System::alphabet().eq(eisenstein::Digit::ALL));
    Ok(())
}

#[test]
fn a_precision_prints_the_value() -> Result<(), Error> {
    let (x, n): (binary::Stream, binary::Number) = ("-2/3".parse()?, "[1.01]".parse()?);
    assert_eq!(format!("{x:.10} {x}"), "-0.6666666667 -0.6666666666666667");
    assert_eq!(
        format!("{n:.3} {n:.0} {n} {n:#.1}"),
        "1.250 1 [1 . 0 1] 1.2"
    );
    assert_eq!(
        format!("{x:8.2}|{x:<8.2}|{x:08.2}|{n:+.2}|{n:*^8.2}"),
        format!(
            "{0:8.2}|{0:<8.2}|{0:08.2}|{1:+.2}|{1:*^8.2}",
            -2.0 / 3.0,
            1.25
        )
    );
    assert_eq!(
        format!("{:.2}", "-1/2 + i/3".parse::<knuth::Stream>()?),
        "-0.50+0.33i"
    );
    assert_eq!(format!("{:.3}", &x / 0), "<error: division by zero>");
    assert!((1 / (&x - &x)).to_string().contains("zero limit"));
    Ok(())
}

#[test]
fn numbers_and_streams_have_the_methods_of_floats() -> Result<(), Error> {
    let n: decimal::Number = "-2.5".parse()?;
    let x = decimal::Stream::from(&n);
    for (streams, expected) in [
        ([n.pow(3), x.pow(3)], -15.625),
        ([n.pow(0), x.pow(0)], 1.0),
        ([n.recip(), x.recip()], -0.4),
        ([n.abs(), x.abs()], 2.5),
        ([(&n << 2).into(), &x << 2], -250.0),
        ([(&n >> 1).into(), &x >> 1], -0.25),
    ] {
        assert_eq!(
            streams.map(|stream| stream.to_f64()),
            [Ok(expected), Ok(expected)]
        );
    }
    assert_eq!(n.to_f64(), -2.5);
    assert_eq!((&x - &x).abs().to_decimal(3)?, "0.000");
    assert_eq!(
        decimal::Number::default().recip().exponent(),
        Err(Error::DivisionByZero)
    );

    assert_eq!(n.convert::<binary::System>()?, "-2.5".parse()?);
    assert_eq!(n.convert::<golden::System>(), Err(Error::NoFiniteExpansion));
    assert_eq!(n.convert::<unsigned::System>(), Err(Error::Negative));
    assert_eq!(x.convert::<golden::System>().to_f64(), Ok(-2.5));
    Ok(())
}

#[test]
fn digits_go_to_and_from_integers() -> Result<(), Error> {
    for value in -6..=6 {
        let digit = decimal::Digit::try_from(value)?;
        assert_eq!(
            (digit.to_string(), i32::from(digit)),
            (value.to_string(), value)
        );
        assert_eq!(u8::try_from(digit).ok(), u8::try_from(value).ok());
    }
    assert_eq!(binary::Digit::try_from(2), Err(Error::NotADigit));
    assert_eq!(binary::Digit::try_from(u64::MAX), Err(Error::NotADigit));
    assert_eq!(
        binary::Digit::try_from((1i64 << 32) + 1),
        Err(Error::NotADigit)
    );
    assert_eq!(unsigned::Digit::ALL.map(u8::from), [0, 1, 2]);
    let integers = eisenstein::Digit::ALL.map(|digit| i64::try_from(digit).ok());
    assert_eq!(
        integers,
        [Some(0), Some(1), Some(-1), None, None, None, None]
    );

    let digits = [1, 0, -1].map(binary::Digit::try_from);
    let number = digits.into_iter().collect::<Result<binary::Number, _>>()?;
    assert_eq!(number, "3/8".parse()?);
    Ok(())
}
