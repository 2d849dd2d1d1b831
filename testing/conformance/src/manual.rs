//! The Rust code of the README and of `docs/`, run as doctests.

macro_rules! pages {
    ($($name:ident)*) => {$(
        #[doc = include_str!(concat!("../../../docs/", stringify!($name), ".md"))]
        mod $name {}
    )*};
}

#[doc = include_str!("../../../README.md")]
mod readme {}

pages!(architecture batch cli derivation engine hardware language library parallel performance tutorial);
