//! The one way from a spec to compiled systems. The macro and the interpreter both come here.

use numsys_spec::{Diagnostic, Source, Spec, System};

use crate::budget::Budget;
use crate::derivation::Derivation;
use crate::parallel::{ParallelCompiler, ParallelDerivation};
use crate::sequential;

const WITHOUT_PARALLEL: &str = "leave out `parallel` to generate the rest";

/// What to derive beside the sequential engine, which every system gets.
#[derive(Clone, Copy, Debug, Default)]
pub struct Options {
    /// Whether each system must have a parallel engine too.
    pub parallel: bool,
    /// Whether a system with no redundancy is accepted. It has numbers, and no operation.
    pub conventional: bool,
}

/// A system, and all that the compiler found for it.
#[derive(Clone, Debug)]
pub struct Compiled {
    /// What the spec says.
    pub system: System,
    /// The plan, and the proofs behind it.
    pub derivation: Derivation,
    /// The parallel engine, if [`Options::parallel`] asked for it.
    pub parallel: Option<ParallelDerivation>,
}

impl Compiled {
    /// Finds and proves the carry-free adder, for a front end that wants only some of the parallel
    /// engine, or its choices of delay and precision.
    ///
    /// # Errors
    /// If the system has no such adder, or none was found.
    pub fn parallel_compiler(&self) -> Result<ParallelCompiler<'_>, Diagnostic> {
        if let Some(error) = self.derivation.lack_of_redundancy() {
            return Err(error);
        }
        ParallelCompiler::new(&self.system, &self.derivation.geometry)
    }
}

/// What a file compiles to.
#[derive(Clone, Debug)]
pub struct Compilation {
    /// The systems that have no error, in the order written.
    pub systems: Vec<Compiled>,
    /// The errors and notes, in the order of their places.
    pub diagnostics: Vec<Diagnostic>,
}

impl Compilation {
    /// Whether any diagnostic is an error. If none is, there is at least one system.
    pub fn has_errors(&self) -> bool {
        self.diagnostics.iter().any(Diagnostic::is_error)
    }
}

/// Reads `source` and [compiles](compile) it, with the default options.
pub fn compile_source(source: &Source) -> Compilation {
    compile(numsys_spec::read(source), Options::default())
}

/// Compiles every system of `spec`, within one budget of work. The reader's diagnostics carry over.
pub fn compile(spec: Spec, options: Options) -> Compilation {
    let budget = Budget::new(&spec.systems);
    let (mut systems, mut diagnostics) = (Vec::new(), spec.diagnostics);
    for system in spec.systems {
        match compile_system(system, options, &budget) {
            Ok(compiled) => systems.push(compiled),
            Err(errors) => diagnostics.extend(errors),
        }
        if budget.is_spent() {
            break;
        }
    }
    diagnostics.sort_by_key(|diagnostic| diagnostic.span.map_or(usize::MAX, |span| span.start));
    Compilation {
        systems,
        diagnostics,
    }
}

fn compile_system(
    system: System,
    options: Options,
    budget: &Budget,
) -> Result<Compiled, Vec<Diagnostic>> {
    let mut compiled = Compiled {
        derivation: sequential::derive(&system, budget, options.conventional)?,
        system,
        parallel: None,
    };
    if options.parallel {
        let compiler = compiled.parallel_compiler().map_err(|error| vec![error]);
        let engine = compiler.and_then(|compiler| compiler.all_operations());
        let advised = |error: Diagnostic| error.with_help(WITHOUT_PARALLEL);
        let advised = |errors: Vec<_>| errors.into_iter().map(advised).collect::<Vec<_>>();
        compiled.parallel = Some(engine.map_err(advised)?);
    }
    Ok(compiled)
}
