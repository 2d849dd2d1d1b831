//! What must hold of any text, whether it is read or refused: no reader panics, every message has
//! a place, advice can be followed, and no two readers give it different values.
//!
//! The fuzz targets check these, and so do the seeded tests in `testing/conformance`.

use std::sync::LazyLock;

use numsys::__private::{Compiled as _, Loaded, parse_digit};
use numsys::{Complex64, Error, Number};
use numsys_compiler::compile_source;
use numsys_plan::{Plan, is_invisible};
use numsys_spec::{Diagnostic, Program, Source, System, read};

/// A system as both readers know it.
pub struct Subject {
    /// For the reader of specs and of the command's expressions.
    pub system: System,
    /// For the library's readers.
    pub loaded: Loaded,
}

/// The systems of `subjects.nsys`.
pub static SUBJECTS: LazyLock<Vec<Subject>> = LazyLock::new(|| {
    let compilation = compile_source(&Source::new("subjects.nsys", include_str!("subjects.nsys")));
    assert!(!compilation.has_errors(), "{:?}", compilation.diagnostics);
    let load = |compiled: numsys_compiler::Compiled| Subject {
        loaded: Loaded::new(compiled.derivation.plan),
        system: compiled.system,
    };
    compilation.systems.into_iter().map(load).collect()
});

/// Compiles them now, so that the first input is not taken for a hang.
pub fn compile_subjects() {
    LazyLock::force(&SUBJECTS);
}

/// The system that the first byte picks, and the text after it.
pub fn subject_and_text(bytes: &[u8]) -> Option<(&'static Subject, &str)> {
    let (&choice, text) = bytes.split_first()?;
    let subject = &SUBJECTS[usize::from(choice) % SUBJECTS.len()];
    Some((subject, str::from_utf8(text).ok()?))
}

/// Reads `bytes` as a spec, and gives the number of its systems.
pub fn check_spec(bytes: &[u8]) -> usize {
    let Ok(source) = Source::decode("fuzz.nsys", bytes) else {
        return 0;
    };
    let spec = read(&source);
    assert!(
        spec.has_errors() || !spec.systems.is_empty(),
        "{}",
        source.text()
    );
    for diagnostic in &spec.diagnostics {
        check_place(diagnostic, &source);
    }
    spec.systems.iter().for_each(check_printed_digits);
    spec.systems.len()
}

/// Each digit's printed form has that digit's value, to the spec's reader and to the library's.
fn check_printed_digits(system: &System) {
    // Reading a digit takes nothing from a plan but its notation.
    let plan = Plan {
        notation: system.notation(),
        ..SUBJECTS[0].loaded.plan().clone()
    };
    for (index, digit) in system.digits.iter().enumerate() {
        let (source, mut scope) = (Source::new("digit", &digit.text), system.scope.clone());
        match Program::parse(&source, &scope).and_then(|program| scope.evaluate(&program.result)) {
            Ok(value) => assert_eq!(
                scope.element(&value),
                scope.digits()[index],
                "{}",
                digit.text
            ),
            Err(error) => assert!(error.message.contains("too "), "{}", error.render(&source)),
        }
        // With a factor it is not looked up, but evaluated.
        if let Ok(read) = parse_digit(&plan, &format!("1*({})", digit.text)) {
            assert_eq!(usize::from(read), index, "{}", digit.text);
        }
    }
}

fn check_place(diagnostic: &Diagnostic, source: &Source) {
    let rendered = diagnostic.render(source);
    let is_placed = diagnostic
        .span
        .is_none_or(|span| source.text().get(span.start..span.end).is_some());
    assert!(is_placed, "{rendered}");
}

/// Whether two roundings agree. Those beyond the range of a float are not compared.
pub fn is_near(a: Complex64, b: Complex64) -> bool {
    let size = a.l1_norm().min(b.l1_norm());
    size > 1e290 || (a - b).l1_norm() <= 1e-12 * size + 1e-290
}

impl Subject {
    /// The value that the reader of specs gives to `text`, rounded.
    pub fn exact_reading(&self, text: &str) -> Result<Complex64, Diagnostic> {
        let (source, mut scope) = (Source::new("expression", text), self.system.scope.clone());
        let value = Program::parse(&source, &scope).and_then(|program| {
            for definition in &program.definitions {
                let value = scope.evaluate(&definition.value).ok();
                scope.bind(&definition.name.value, value.map(Into::into));
            }
            scope.evaluate(&program.result)
        });
        let value = value.inspect_err(|error| check_place(error, &source))?;
        let (re, im) = scope.field().approximate(&scope.element(&value));
        Ok(Complex64::new(re, im))
    }

    /// The value that the library gives to `text`, rounded.
    pub fn library_reading(&self, text: &str) -> Result<Complex64, Error> {
        let stream = self.loaded.parse_stream(text).inspect_err(|error| {
            if let Error::Parse(error) = error {
                assert!(text.get(error.span()).is_some(), "{text}: {error}");
            }
        });
        stream?.to_complex()
    }

    /// Gives `text` to both readers, and says whether both read it.
    pub fn check_expression(&self, text: &str) -> bool {
        let name = &self.system.name.value;
        let (library, digit) = (
            self.library_reading(text),
            parse_digit(self.loaded.plan(), text),
        );
        let Ok(exact) = self.exact_reading(text) else {
            return false;
        };
        if let Ok(index) = digit {
            let (re, im) = self.loaded.plan().digits[usize::from(index)];
            assert!(
                is_near(Complex64::new(re, im), exact),
                "{name}: {text:?} is {exact}, not digit {index}"
            );
        }
        let agrees = match &library {
            Ok(value) => is_near(*value, exact),
            Err(Error::DivisionByZero) => false,
            Err(Error::Negative) => exact.re <= 0.0,
            Err(_) => true,
        };
        assert!(
            agrees,
            "{name}: {text:?} is {exact}, and to the library {library:?}"
        );
        library.is_ok()
    }

    /// Gives `text` to the reader of digit text, and says whether it is read.
    pub fn check_digit_text(&self, text: &str) -> bool {
        let name = &self.system.name.value;
        let stream = match self.loaded.parse_stream(text) {
            Ok(stream) => stream,
            Err(Error::Parse(error)) => {
                assert!(
                    text.get(error.span()).is_some(),
                    "{name}: {text:?}: {error}"
                );
                for advice in advised_texts(&error.to_string()).filter(|_| !text.contains('`')) {
                    let followed = self.loaded.parse_stream(advice);
                    assert!(followed.is_ok(), "{name}: {text:?}: {error}");
                }
                return false;
            }
            Err(_) => return false,
        };
        if let Ok(prefix) = stream.prefix(12) {
            self.check_printing(&prefix);
        }
        if let Ok(number) = self.loaded.parse_number(text) {
            self.check_tokens(text, &number);
        }
        true
    }

    /// Both printed forms of `number` read back as it.
    pub fn check_printing(&self, number: &Number<Loaded>) {
        for printed in [format!("{number}"), format!("{number:#}")] {
            let read = self
                .loaded
                .parse_number(&printed)
                .map(|read| read.to_string());
            assert_eq!(
                read,
                Ok(number.to_string()),
                "{}: {printed}",
                self.system.name.value
            );
        }
    }

    /// Where spaces alone set the digits of an integer apart, each is what the spec's reader takes it for.
    fn check_tokens(&self, text: &str, number: &Number<Loaded>) {
        let inside = text
            .strip_prefix('[')
            .and_then(|text| text.strip_suffix(']'));
        let tokens: Vec<_> = inside.unwrap_or_default().split_whitespace().collect();
        let digits: Vec<_> = number.digits().collect();
        let is_one_digit_each =
            tokens.len() == digits.len() && number.exponent() == digits.len() as i64;
        let is_spaced = tokens.len() > 1 && !text.contains(is_invisible);
        if !is_spaced || !is_one_digit_each || text.contains(['.', ',', '．', '，']) {
            return;
        }
        for (token, digit) in tokens.into_iter().zip(digits) {
            let (re, im) = self.loaded.plan().digits[usize::from(digit.0)];
            let agrees = self
                .exact_reading(token)
                .map_or(true, |exact| is_near(exact, Complex64::new(re, im)));
            assert!(agrees, "{}: {token:?} in {text:?}", self.system.name.value);
        }
    }
}

/// The digit text that a message tells its reader to write.
pub fn advised_texts(message: &str) -> impl Iterator<Item = &str> {
    let quoted = message.split('`').skip(1).step_by(2);
    quoted.filter(|text| text.starts_with('['))
}
