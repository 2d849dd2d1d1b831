//! The API of generated modules, as users write it.

use std::collections::{BTreeSet, HashSet};

use numsys::{Complex64, Error};
use numsys_systems::{decimal, eisenstein, golden, ternary};

use super::subjects::{indices, subject};

numsys::numsys! { system Unsigned { base = 2; alphabet = 0..=2; } }

#[test]
#[allow(clippy::op_ref)]
fn operators_take_values_and_references() -> Result<(), Error> {
    use ternary::{Number, Stream};
    let (six, two) = (Stream::try_from(6)?, Number::try_from(2u8)?);
    let mut running = -&six;
    running += &two;
    running -= two.clone();
    running *= &six;
    running /= six.clone();
    for (stream, value) in [
        (&six + &two, "8.0"),
        (&two - six.clone(), "-4.0"),
        (two.clone() * &two, "4.0"),
        (six.clone() / two.clone(), "3.0"),
        (-two.clone(), "-2.0"),
        (running, "-6.0"),
        ([&six, &six].into_iter().sum(), "12.0"),
        (vec![two; 20].into_iter().product(), "1048576.0"),
        (std::iter::empty::<Stream>().sum(), "0.0"),
        (std::iter::empty::<Stream>().product(), "1.0"),
    ] {
        assert_eq!(stream.to_decimal(1)?, value);
    }
    Ok(())
}

#[test]
fn every_kind_of_value_converts() -> Result<(), Error> {
    use decimal::{Number, Stream};
    assert_eq!(
        Number::try_from(i128::MIN)?.to_decimal(0),
        i128::MIN.to_string()
    );
    assert_eq!(
        Number::try_from(u128::MAX)?.to_decimal(0),
        u128::MAX.to_string()
    );
    assert_eq!(
        Number::try_from(0.1f32)?,
        "0.100000001490116119384765625".parse()?
    );
    assert_eq!(
        Number::try_from(Complex64::new(-2.5, 0.0))?,
        Number::from_ratio(5, -2)?
    );
    assert_eq!(Number::from_ratio(1, 3), Err(Error::NoFiniteExpansion));
    assert_eq!(Stream::from_ratio(1, 0).err(), Some(Error::DivisionByZero));
    assert_eq!(Stream::try_from(Complex64::I).err(), Some(Error::NotReal));
    assert_eq!(unsigned::Number::try_from(-1), Err(Error::Negative));
    assert!(Number::default().is_zero());
    Ok(())
}

#[test]
fn numbers_are_keys_by_value() -> Result<(), Error> {
    let texts = ["[100]", "[11]", "[1TT]", "0", "[1T.1]", "base^2", "-1"];
    let numbers = texts.map(|text| text.parse::<golden::Number>().unwrap());
    assert_eq!(numbers.iter().collect::<HashSet<_>>().len(), 4);
    let sorted = numbers.iter().collect::<BTreeSet<_>>();
    let sorted: Vec<String> = sorted.iter().map(|number| number.to_decimal(1)).collect();
    assert_eq!(sorted, ["-1.0", "0.0", "1.2", "2.6"]);
    assert_eq!(
        (&numbers[0] / &numbers[2]).exponent(),
        Err(Error::DivisionByZero)
    );
    std::thread::scope(|scope| scope.spawn(|| assert!(numbers[2].is_zero())).join()).unwrap();
    Ok(())
}

#[test]
fn generated_types_give_the_digits_of_a_loaded_plan() -> Result<(), Error> {
    use numsys::__private::plan::OperatorId;
    let texts = ["0.3+0.2i", "[0 . 1 w -1]", "2-w"];
    let [x, y, z] = texts.map(|text| text.parse::<eisenstein::Stream>().unwrap());
    let typed = (x * y / z).prefix(3000)?;

    let subject = subject("Eisenstein");
    let [x, y, z] = texts.map(|text| subject.parse(text));
    let product = subject.loaded.apply(OperatorId::MULTIPLY, &[x, y]).unwrap();
    let loaded = subject
        .loaded
        .apply(OperatorId::DIVIDE, &[product, z])
        .unwrap()
        .prefix(3000)?;
    assert_eq!(typed.exponent(), loaded.exponent());
    assert!(
        typed
            .digits()
            .map(|digit| digit.index() as u8)
            .eq(indices(&loaded))
    );
    Ok(())
}

#[test]
fn numbers_and_digits_go_through_serde() -> Result<(), Box<dyn std::error::Error>> {
    use eisenstein::{Digit, Number};
    let pair: (Number, Digit) = ("[1 0 . -1 w]".parse()?, "1 + w".parse()?);
    let json = serde_json::to_string(&pair)?;
    assert_eq!(json, r#"["[1 0 . -1 w]","-w^2"]"#);
    assert_eq!(
        serde_json::from_reader::<_, (Number, Digit)>(json.as_bytes())?,
        pair
    );
    let refusal = serde_json::from_str::<Number>(r#""[1 2]""#).unwrap_err();
    assert!(refusal.to_string().contains("\"2\" is not a digit"));
    Ok(())
}
