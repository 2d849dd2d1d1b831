//! Sums, differences and products that are finite again.

use crate::convert::{Operation, finite_result};
use crate::{Error, Number, System};

impl<S: System> Number<S> {
    /// The sum as a finite string, where `+` gives an endless one. Every system has this.
    ///
    /// ```
    /// numsys::numsys! { system Phi { base = (1 + sqrt(5))/2; alphabet = 0..=1; } }
    /// use phi::Number;
    ///
    /// let (six, seven) = (Number::try_from(6)?, Number::try_from(7)?);
    /// assert_eq!(format!("{:#}", six.exact_add(&seven)?), "[100010.001001]");
    /// assert_eq!(format!("{:#}", six.exact_mul(&seven)?), "[10100010.00100001]");
    /// assert_eq!(six.exact_sub(&seven), Err(numsys::Error::Negative));
    /// # Ok::<(), numsys::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the system cannot hold the result; [`Error::Endless`] if it is proved to have no finite string;
    /// or [`Error::SearchLimit`] if the search for one gives up.
    pub fn exact_add(&self, other: &Self) -> Result<Self, Error> {
        self.exactly(Operation::Sum, other)
    }

    /// The difference as a finite string.
    ///
    /// # Errors
    /// As for [`exact_add`](Self::exact_add).
    pub fn exact_sub(&self, other: &Self) -> Result<Self, Error> {
        self.exactly(Operation::Difference, other)
    }

    /// The product as a finite string.
    ///
    /// # Errors
    /// As for [`exact_add`](Self::exact_add).
    pub fn exact_mul(&self, other: &Self) -> Result<Self, Error> {
        self.exactly(Operation::Product, other)
    }

    fn exactly(&self, operation: Operation, other: &Self) -> Result<Self, Error> {
        let word = finite_result(self.arithmetic(), operation, [&self.word, &other.word])?;
        let system = self.system.clone();
        Ok(Number { system, word })
    }
}
