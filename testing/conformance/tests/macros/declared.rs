//! The types and functions of declared operators.

use std::fmt::Debug;

use numsys::{DividerStatus, Error, SquareRootStatus};
use numsys_conformance::compile;
use numsys_oracle::Rng;

use self::bare::fused::{self, Cube, Digit, Fma, Norm, Over, Stream};

#[no_implicit_prelude]
mod bare {
    ::numsys::numsys! {
        system Fused {
            base = 2;
            alphabet = -1..=1;
            /// A multiply-add.
            operator fma(x, y, z) = x*y + z;
            operator over(plan, X, private) = (plan*X + 1)/private;
            operator Cube(x) = x^3 - x/3;
            operator norm(x, y) = sqrt(x^2 + y^2);
            fma { delay = 4; }
        }
    }
}

const SAME_SPEC: &str = "base = 2; alphabet = -1..=1; fma { delay = 4; }
    operator fma(x, y, z) = x*y + z; operator over(x, y, d) = (x*y + 1)/d;
    operator cube(x) = x^3 - x/3; operator norm(x, y) = sqrt(x^2 + y^2);";

#[test]
fn each_type_gives_the_digits_of_the_plan() {
    let (compiled, mut rng) = (compile(SAME_SPEC), Rng::new(14));
    let machine = |name| {
        compiled
            .loaded
            .machine(compiled.system.operators.named(name).unwrap())
    };
    let mut machines = ["fma", "over", "cube", "norm"].map(|name| machine(name).unwrap());
    let (mut fma, mut over, mut cube, mut norm) =
        (Fma::new(), Over::new(), Cube::new(), Norm::new());
    assert_eq!(
        (over.status(), norm.status()),
        (DividerStatus::ZeroDivisor, SquareRootStatus::ZeroRadicand)
    );
    for _ in 0..300 {
        let row = [(); 3].map(|()| rng.below(3) as u8);
        let [x, y, z] = row.map(|index| Digit::ALL[usize::from(index)]);
        let given = [
            Some(fma.push([x, y, z])),
            over.push([x, y, z]),
            Some(cube.push([x])),
            norm.push([x, y]),
        ];
        let expected = machines.each_mut().map(|machine| machine.push(&row));
        assert_eq!(
            given.map(|digit| digit.map(|digit| digit.index() as u8)),
            expected
        );
    }
    let exponents = [
        Some(Fma::DELAY as i64),
        over.exponent(),
        Some(Cube::DELAY as i64),
        norm.exponent(),
    ];
    assert_eq!(exponents, machines.map(|machine| machine.exponent()));
    assert_eq!(
        (Fma::DELAY, over.status(), norm.status()),
        (4, DividerStatus::Ready, SquareRootStatus::Ready)
    );
}

#[test]
fn each_function_takes_streams_numbers_and_values() -> Result<(), Error> {
    let (third, large): (Stream, fused::Number) = ("1/3".parse()?, "3072".parse()?);
    assert_eq!(
        fused::fma(&third, &large, 0.5).to_decimal(20)?,
        "1024.50000000000000000000"
    );
    assert_eq!(
        fused::over(&third, -6, third.clone() >> 10).to_decimal(2)?,
        "-3072.00"
    );
    assert_eq!(fused::cube(large).to_decimal(1)?, "28991028224.0");
    assert_eq!(fused::norm(&third, 0.25).to_decimal(10)?, "0.4166666667");
    assert_eq!(fused::norm(0, 0).to_decimal(1)?, "0.0");
    assert_eq!(fused::over(1, 1, 0).exponent(), Err(Error::DivisionByZero));
    let limited = fused::over(third.clone().with_zero_limit(99), 1, &third - &third);
    assert!(matches!(
        limited.exponent(),
        Err(Error::ZeroLimit { limit: 99, .. })
    ));
    Ok(())
}

#[test]
fn the_types_have_their_traits() {
    fn shown<T: Clone + Debug + Default + Send + Sync>() -> String {
        format!("{:?}", T::default())
    }
    let shown = [
        shown::<Fma>(),
        shown::<Over>(),
        shown::<Cube>(),
        shown::<Norm>(),
    ];
    assert!(shown.iter().all(|text| text.contains("Fused")));
}
