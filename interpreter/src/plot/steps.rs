//! The steps of a trace, placed on the figure of Select.

use super::{PlotOptions, select};
use crate::{Complex64, Operator, Residual, Step};

/// The figure of Select, and where on it each step of a [`Trace`](crate::Trace) falls.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct TraceFigure {
    /// The figure, as [`Operator::plot_select`] gives it.
    pub svg: String,
    /// One for each step. A step that selects no digit from a residual has none.
    pub marks: Vec<Option<StepMark>>,
}

/// One step, in the coordinates of the SVG's view box.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct StepMark {
    /// The point that Select sees. In a Robertson diagram it lies on the line of its digit.
    pub residual: [f64; 2],
    /// What is left of it once the digit is taken away. In a Robertson diagram that is the point
    /// of the upright axis at the same height.
    pub remainder: [f64; 2],
}

impl Operator {
    /// The figure of Select, with the place of each of `steps`, which must be from a
    /// [trace](Self::trace) of this operator.
    ///
    /// ```
    /// use numsys_interpreter::{PlotOptions, System, TraceOptions};
    ///
    /// let knuth = System::parse("system Knuth { base = 2i; alphabet = -2..=2; }")?;
    /// let multiply = knuth.operator("mul")?;
    /// let trace = multiply.trace(&["1/3".into(), "i".into()], &TraceOptions::default())?;
    /// let figure = multiply.plot_steps(trace.steps(), &PlotOptions::default());
    /// for (step, mark) in trace.steps().iter().zip(&figure.marks) {
    ///     let mark = mark.unwrap();
    ///     assert_eq!(mark.residual == mark.remainder, step.digit == Some(knuth.zero()));
    /// }
    /// # Ok::<(), numsys_interpreter::Error>(())
    /// ```
    #[must_use]
    pub fn plot_steps(&self, steps: &[Step], options: &PlotOptions) -> TraceFigure {
        let (system, svg) = (self.system(), select::drawing(self));
        let mark = |step: &Step| {
            let Residual::Sequential { point, .. } = *step.residual.as_ref()? else {
                return None;
            };
            let left = point - system.digit_value(step.digit?);
            let points = match system.is_real() {
                true => [point.re, svg.left_end()].map(|across| Complex64::new(across, left.re)),
                false => [point, left],
            };
            let [residual, remainder] = points.map(|point| svg.pixel(point).into());
            Some(StepMark {
                residual,
                remainder,
            })
        };
        TraceFigure {
            marks: steps.iter().map(mark).collect(),
            svg: select::finished(svg, self, options),
        }
    }
}
