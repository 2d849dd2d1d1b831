//! Derives carry-free addition, subtraction and multiplication by a digit.
//!
//! An addition is first found as a *recipe*: a list of passes, each of which adds digits place by
//! place, or moves carries. Recipes come from `window`, `two_sided` and `boxes`, and `strategy`
//! chooses among them. If they give none, `extended` searches further. `builder` wires a recipe
//! into a circuit, and `proof` then proves that circuit from its tables alone. No circuit leaves
//! this module unproved.

mod boxes;
mod builder;
mod carries;
mod circuits;
mod diagram;
mod extended;
mod factor;
mod identity;
mod layers;
mod long_window;
mod overhang;
mod parts;
mod policy;
mod powers;
mod proof;
mod recipe;
mod solver;
mod strategy;
#[cfg(test)]
mod tests;
mod two_sided;
mod window;
mod wiring;
mod words;
mod zero_word;

pub(super) use circuits::Circuits;
pub(super) use strategy::derive;
