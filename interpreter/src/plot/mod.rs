//! Figures of what the compiler derived. They illustrate, and prove nothing.

mod automaton;
mod copies;
mod covering;
mod fractions;
mod outline;
mod raster;
mod regions;
mod select;
mod steps;
mod style;
mod svg;

use crate::{Error, Operator, System};
pub use automaton::AutomatonFigure;
pub use steps::{StepMark, TraceFigure};

/// How a figure is drawn.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct PlotOptions {
    /// The automaton's states of at most this many digits are drawn. By default, as many as stay legible.
    pub depth: Option<usize>,
    /// Whether the automaton is drawn as a tree, with one box for all states that differ by a
    /// symmetry of the alphabet. A large one is drawn so anyway, unless a depth is given.
    pub reduced: bool,
    /// Whether the title is left out, for a paper that has its own caption.
    pub untitled: bool,
}

impl PlotOptions {
    fn title<'a>(&self, title: &'a str) -> Option<&'a str> {
        (!self.untitled).then_some(title)
    }
}

impl Operator {
    /// The digit that each estimate of the residual selects, as SVG: a map of the plane, or in a
    /// real system a Robertson diagram.
    ///
    /// ```
    /// use numsys_interpreter::{PlotOptions, System};
    ///
    /// let binary = System::parse("system Binary { base = 2; alphabet = -1..=1; }")?;
    /// let svg = binary.operator("div")?.plot_select(&PlotOptions::default());
    /// assert!(svg.contains("<title>Binary: Select for division, δ = 3</title>"));
    /// # Ok::<(), numsys_interpreter::Error>(())
    /// ```
    #[must_use]
    pub fn plot_select(&self, options: &PlotOptions) -> String {
        select::figure(self, options)
    }
}

impl System {
    /// The OL witness of the [report](Self::report), as SVG: βI over the copies I + a.
    ///
    /// # Errors
    /// If no witness is found.
    pub fn plot_covering(&self, options: &PlotOptions) -> Result<String, Error> {
        self.check_redundancy()?;
        covering::figure(self, options)
    }

    /// The set T of all values 0.a₁a₂…, as SVG, with a colour for each first digit.
    #[must_use]
    pub fn plot_fractions(&self, options: &PlotOptions) -> String {
        fractions::figure(self, options)
    }

    /// The automaton that preprocesses a divisor, as DOT.
    ///
    /// # Errors
    /// If the system cannot divide, or normalises its divisors by value.
    pub fn plot_automaton(&self, options: &PlotOptions) -> Result<AutomatonFigure, Error> {
        automaton::figure(self, options)
    }
}
