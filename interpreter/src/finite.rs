//! What is done exactly on finite digit strings: comparison, arithmetic, and a change of system.

use std::cmp::Ordering;

use numsys::__private::Loaded;

use crate::{Error, ErrorKind, Number, System};

type Inner = numsys::Number<Loaded>;

impl Number {
    /// The sum as a finite string. Every system has this, with on-line operators or without.
    ///
    /// ```
    /// use numsys_interpreter::System;
    ///
    /// let negative = System::parse("system Negative { base = -2; alphabet = {0, 1}; }")?;
    /// let (six, seven) = (negative.number("6")?, negative.number("7")?);
    /// assert_eq!(format!("{:#}", six.exact_add(&seven)?), "[11101]");
    /// assert_eq!(six.exact_mul(&seven)?, negative.number("42")?);
    /// assert!(six.exact_sub(&seven)? < negative.number("0")?);
    /// # Ok::<(), numsys_interpreter::Error>(())
    /// ```
    ///
    /// # Errors
    /// If `other` is of another system; if no finite string has the result; or if the search for one
    /// gives up, with [`ErrorKind::SearchLimit`].
    pub fn exact_add(&self, other: &Number) -> Result<Number, Error> {
        self.exactly(other, Inner::exact_add)
    }

    /// The difference as a finite string.
    ///
    /// # Errors
    /// As for [`exact_add`](Self::exact_add).
    pub fn exact_sub(&self, other: &Number) -> Result<Number, Error> {
        self.exactly(other, Inner::exact_sub)
    }

    /// The product as a finite string.
    ///
    /// # Errors
    /// As for [`exact_add`](Self::exact_add).
    pub fn exact_mul(&self, other: &Number) -> Result<Number, Error> {
        self.exactly(other, Inner::exact_mul)
    }

    /// Exactly the same value, in the digits of `target`.
    ///
    /// # Errors
    /// If `target` cannot hold the value, or no finite string is found for it.
    pub fn convert(&self, target: &System) -> Result<Number, Error> {
        let inner = target.loaded().convert_number(&self.inner);
        Ok(Number {
            system: target.clone(),
            inner: inner.map_err(Error::of_runtime)?,
        })
    }

    fn exactly(
        &self,
        other: &Number,
        operation: fn(&Inner, &Inner) -> Result<Inner, numsys::Error>,
    ) -> Result<Number, Error> {
        if !other.system.is(&self.system) {
            let message = format!("a number is not of this system, {}", self.system.name());
            return Err(Error::new(ErrorKind::Argument, message));
        }
        Ok(Number {
            system: self.system.clone(),
            inner: operation(&self.inner, &other.inner).map_err(Error::of_runtime)?,
        })
    }
}

/// By exact value, whatever the digits. Numbers of two systems are never equal.
impl PartialEq for Number {
    fn eq(&self, other: &Number) -> bool {
        self.system.is(&other.system) && self.inner == other.inner
    }
}

impl Eq for Number {}

/// It agrees with equality.
impl std::hash::Hash for Number {
    fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
        self.inner.hash(state);
    }
}

/// By exact value. Numbers of two systems have no order, nor have unequal ones of a complex system.
impl PartialOrd for Number {
    fn partial_cmp(&self, other: &Number) -> Option<Ordering> {
        if !self.system.is(&other.system) {
            return None;
        }
        let order = self.system.loaded().order(&self.inner, &other.inner);
        order.or_else(|| (self == other).then_some(Ordering::Equal))
    }
}
