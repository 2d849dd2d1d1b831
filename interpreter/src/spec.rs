//! From the text of a spec to compiled systems.

use numsys_compiler::{Compiled, Options};

use crate::text::quoted;
use crate::{Diagnostic, Error, ErrorKind, Source, System};

/// A spec that has been read and checked, and not yet compiled. It has at least one system.
///
/// ```
/// use numsys_interpreter::{Source, Spec};
///
/// let text = "system Two { base = 2; alphabet = -1..=1; }
///             system MinusThree { base = -3; alphabet = -2..=2; }";
/// let spec = Spec::read(Source::new("two.nsys", text))?;
/// assert_eq!(spec.declarations().len(), 2);
/// let system = spec.select("minus_three")?.compile()?;
/// assert_eq!(system.name(), "MinusThree");
/// # Ok::<(), numsys_interpreter::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Spec {
    source: Source,
    /// Its diagnostics are all notes.
    checked: numsys_spec::Spec,
}

/// A system as its spec writes it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Declaration {
    /// The name.
    pub name: String,
    /// The base, on one line.
    pub base: String,
    /// The alphabet.
    pub alphabet: String,
    /// The `///` lines before it, without their markers.
    pub docs: Vec<String>,
}

fn with_conventional() -> Options {
    Options {
        conventional: true,
        ..Options::default()
    }
}

impl Spec {
    /// Reads and checks every system. This takes no search, and so is quick.
    ///
    /// # Errors
    /// Every mistake in the source, with [`ErrorKind::Spec`]. If there is one, the systems that
    /// have none are compiled, so that their errors are reported too.
    pub fn read(source: impl Into<Source>) -> Result<Spec, Error> {
        let source = source.into();
        let checked = numsys_spec::read(source.inner());
        if checked.has_errors() {
            let compilation = numsys_compiler::compile(checked, with_conventional());
            return Err(Error::in_source(
                ErrorKind::Spec,
                &source,
                compilation.diagnostics,
            ));
        }
        Ok(Spec { source, checked })
    }

    /// The systems, in the order written.
    #[must_use]
    pub fn declarations(&self) -> Vec<Declaration> {
        let declaration = |system: &numsys_spec::System| Declaration {
            name: system.name.value.clone(),
            base: system.base_text.clone(),
            alphabet: self.source.inner().slice(system.alphabet_span).to_owned(),
            docs: system.docs.clone(),
        };
        self.checked.systems.iter().map(declaration).collect()
    }

    /// Remarks on what is valid, but may not be what was meant.
    #[must_use]
    pub fn notes(&self) -> Vec<Diagnostic> {
        let notes = self.checked.diagnostics.iter().cloned();
        notes
            .map(|note| Diagnostic::new(note, &self.source))
            .collect()
    }

    /// The spec of one system alone, with its notes. Letter case, `_` and `-` play no part in a name.
    ///
    /// # Errors
    /// If there is no such system.
    pub fn select(mut self, name: &str) -> Result<Spec, Error> {
        let Some(index) = self.position(name) else {
            let (file, name) = (quoted(self.source.name()), quoted(name));
            let error = Error::new(ErrorKind::Argument, format!("{file} has no system {name}"));
            return Err(error.with_help(format!("it has {}", self.names())));
        };
        let systems = &mut self.checked.systems;
        let start = systems[index].name.span.start;
        let end = systems
            .get(index + 1)
            .map_or(usize::MAX, |next| next.name.span.start);
        *systems = vec![systems.swap_remove(index)];
        let is_own = |span: numsys_spec::Span| (start..end).contains(&span.start);
        let notes = &mut self.checked.diagnostics;
        notes.retain(|note| note.span.is_none_or(is_own));
        Ok(self)
    }

    /// Derives and proves the operators of the only system.
    ///
    /// # Errors
    /// [`ErrorKind::SeveralSystems`], or as for [`compile_all`](Self::compile_all).
    pub fn compile(&self) -> Result<System, Error> {
        if self.checked.systems.len() > 1 {
            let (file, names) = (quoted(self.source.name()), self.names());
            let message = format!("{file} has several systems: {names}");
            return Err(Error::new(ErrorKind::SeveralSystems, message));
        }
        Ok(self.compile_all()?.swap_remove(0))
    }

    /// Derives and proves the operators of every system, within one budget of work.
    ///
    /// # Errors
    /// If a system pins what cannot be had, or can neither multiply nor divide though it has
    /// redundancy. Any other missing operator is an error only when it is asked for.
    pub fn compile_all(&self) -> Result<Vec<System>, Error> {
        self.systems(with_conventional())
    }

    /// [`compile_all`](Self::compile_all), for a caller that needs on-line arithmetic in every system.
    ///
    /// # Errors
    /// Also for each system that [has no redundancy](System::is_conventional).
    pub fn compile_on_line(&self) -> Result<Vec<System>, Error> {
        self.systems(Options::default())
    }

    fn systems(&self, options: Options) -> Result<Vec<System>, Error> {
        let systems = self.compiled(options)?.into_iter();
        Ok(systems
            .map(|compiled| System::new(compiled, &self.source))
            .collect())
    }

    pub(crate) fn compiled(&self, options: Options) -> Result<Vec<Compiled>, Error> {
        let compilation = numsys_compiler::compile(self.checked.clone(), options);
        match compilation.has_errors() {
            true => Err(Error::in_source(
                ErrorKind::Spec,
                &self.source,
                compilation.diagnostics,
            )),
            false => Ok(compilation.systems),
        }
    }

    /// An exact match comes first.
    fn position(&self, name: &str) -> Option<usize> {
        let folded = |name: &str| name.replace(['_', '-'], "").to_lowercase();
        let systems = || self.checked.systems.iter();
        let exact = systems().position(|s| s.name.value == name || s.snake_name == name);
        exact.or_else(|| systems().position(|system| folded(&system.name.value) == folded(name)))
    }

    fn names(&self) -> String {
        let systems = self.checked.systems.iter();
        let names: Vec<&str> = systems.map(|system| &*system.name.value).collect();
        names.join(", ")
    }
}
