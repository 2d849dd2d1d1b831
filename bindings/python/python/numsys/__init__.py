"""On-line (most significant digit first) arithmetic in any numeration system.

>>> import fractions, numsys
>>> tribonacci = numsys.System(base="root(x^3 - x^2 - x - 1)", alphabet=range(-1, 2))
>>> x = tribonacci.stream("1/3") * 2 + fractions.Fraction(1, 7)
>>> x.to_decimal(10)
'0.8095238095'

Everything starts from a `System`. Any thread may use any object. Long work releases the GIL, and
Ctrl-C stops it.
"""

from ._batch import Batch
from ._errors import SpecError, SpecWarning, UnavailableError, ZeroLimitError
from ._figure import Figure
from ._hardware import PortWord
from ._native import (
    Approximation,
    Digit,
    Digits,
    Hardware,
    HardwareOutput,
    LowerBound,
    Number,
    Operator,
    Running,
    Step,
    Stream,
    System,
    Trace,
    Value,
    __version__,
    catalogue,
)

__all__ = [
    "Approximation",
    "Batch",
    "Digit",
    "Digits",
    "Figure",
    "Hardware",
    "HardwareOutput",
    "LowerBound",
    "Number",
    "Operator",
    "PortWord",
    "Running",
    "SpecError",
    "SpecWarning",
    "Step",
    "Stream",
    "System",
    "Trace",
    "UnavailableError",
    "Value",
    "ZeroLimitError",
    "__version__",
    "catalogue",
]
