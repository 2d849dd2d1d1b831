//! Figures of what the compiler derived. They illustrate, and prove nothing.

mod automaton;
mod covering;
mod outline;
mod raster;
mod regions;
mod select;
mod style;
mod svg;

use crate::{Error, Operator, System};
pub use automaton::AutomatonFigure;

/// How a figure is drawn.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct PlotOptions {
    /// The automaton's states of at most this many digits are drawn. By default, as many as stay legible.
    pub depth: Option<usize>,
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
    pub fn plot_select(&self, _options: &PlotOptions) -> String {
        select::figure(self)
    }
}

impl System {
    /// The OL witness of the [report](Self::report), as SVG: βI over the copies I + a.
    ///
    /// # Errors
    /// If no witness is found.
    pub fn plot_covering(&self, _options: &PlotOptions) -> Result<String, Error> {
        covering::figure(self)
    }

    /// The automaton that preprocesses a divisor, as DOT.
    ///
    /// # Errors
    /// If the system cannot divide, or normalises its divisors by value.
    pub fn plot_automaton(&self, options: &PlotOptions) -> Result<AutomatonFigure, Error> {
        automaton::figure(self, options.depth)
    }
}
