//! What the compiler found for a system, as text or as JSON.

mod json;
mod operators;
mod parallel;
mod tables;
mod text;

use numsys_compiler::lower_bound::LowerBound;
use numsys_compiler::report::{Parameters, Report as Properties};
use numsys_plan::{OperatorId, PerOperator, Role};

use crate::{Error, System};
use parallel::ParallelReport;

/// The lower bound of each polynomial operator that the system has.
type Bounds = PerOperator<Option<LowerBound>>;

/// What a [`Report`] holds beside the properties, the operations and the preprocessing.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ReportOptions {
    /// Whether it has the carry-free adder, and the parallel engine's pairs of delay and precision.
    pub parallel: bool,
    /// Whether the JSON has the tables and the automaton, so that they can be verified elsewhere.
    pub tables: bool,
    /// Whether the text lists every rule of preprocessing. Otherwise more than ten are summarised.
    pub all_rules: bool,
    /// What a summary of the rules names as the way to list them all, such as `--all-rules`.
    pub all_rules_name: Option<String>,
}

/// What the compiler found and proved for a system.
///
/// ```
/// use numsys_interpreter::{ReportOptions, System};
///
/// let knuth = System::parse("system Knuth { base = 2i; alphabet = -2..=2; }")?;
/// let report = knuth.report(&ReportOptions::default())?;
/// assert!(report.text().starts_with("system Knuth\n"));
/// assert!(report.json().contains(r#""multiply":{"delay":5,"#));
/// # Ok::<(), numsys_interpreter::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Report {
    system: System,
    options: ReportOptions,
    properties: Properties,
    bounds: Bounds,
    parallel: Option<ParallelReport>,
}

impl System {
    /// Reports on the system. That takes a few searches which no operation needs.
    ///
    /// # Errors
    /// If the system [has no redundancy](Self::is_conventional), or the parallel engine is asked for
    /// and the system has none.
    pub fn report(&self, options: &ReportOptions) -> Result<Report, Error> {
        self.check_redundancy()?;
        let parallel = options.parallel.then(|| ParallelReport::new(self));
        Ok(Report {
            system: self.clone(),
            options: options.clone(),
            parallel: parallel.transpose()?,
            properties: Properties::new(self.checked(), self.derivation()),
            bounds: self
                .checked()
                .operators
                .map(|id, operator| match operator.role {
                    Role::StageOf(_) => None,
                    _ => self.lower_bound(id),
                }),
        })
    }
}

impl Report {
    /// The report for a reader, with rounded figures. Each line ends with a newline.
    #[must_use]
    pub fn text(&self) -> String {
        let mut sections =
            text::sections(&self.system, &self.properties, &self.bounds, &self.options);
        sections.extend(self.parallel.as_ref().map(ParallelReport::text));
        let indented = |section: &String| -> String {
            section.lines().map(|line| format!("  {line}\n")).collect()
        };
        let sections: Vec<String> = sections.iter().map(indented).collect();
        format!("system {}\n{}", self.system.name(), sections.join("\n"))
    }

    /// The report as one JSON object on one line, with the proved bounds themselves.
    #[must_use]
    pub fn json(&self) -> String {
        let mut object = json::object(&self.system, &self.properties, &self.bounds);
        if self.options.tables {
            tables::add(&mut object, &self.system, &self.properties);
        }
        if let Some(parallel) = &self.parallel {
            object["parallel"] = parallel.json();
        }
        object.to_string()
    }
}

/// What the paper's general formulas give. They cover only the product and the quotient.
fn formulas(properties: &Properties, id: OperatorId) -> Option<Parameters> {
    match id {
        OperatorId::MULTIPLY => properties.product,
        OperatorId::DIVIDE => properties.quotient,
        _ => None,
    }
}
