"""Batches as NumPy arrays. NumPy is imported only when one is run."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

from ._native import Operator, System

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import ArrayLike, NDArray

# The digits of each operand in one call. Ctrl-C leaves at most one such call running.
_DIGITS_PER_CALL = 1 << 20


class Batch(NamedTuple):
    """The results of `Operator.batch`, each base ** exponent × 0.r₁r₂…rₙ."""

    digits: NDArray[Any]
    """The digits, in the shape of the operands."""
    exponents: np.ma.MaskedArray[Any, np.dtype[np.int64]]
    """One for each result. It is masked where there is none, as for a divisor of 0."""


Batch.__module__ = "numsys"


def run(operator: Operator, operands: Sequence[ArrayLike], indices: bool) -> Batch:
    import numpy as np

    values = np.arange(len(operator.system.alphabet)) if indices else _values(operator.system)
    arrays = [_indices(np.asarray(operand), values, indices) for operand in operands]
    if len({array.shape[-1] for array in arrays}) != 1:
        raise ValueError("a batch needs operands, with the same number of digits in each")
    arrays = list(np.broadcast_arrays(*arrays))
    shape, length = arrays[0].shape, arrays[0].shape[-1]
    rows = [array.reshape(-1, length) for array in arrays]

    digits, exponents = bytearray(), []
    step = max(1, _DIGITS_PER_CALL // length)
    for start in range(0, max(1, len(rows[0])), step):
        some = operator._batch(length, [row[start : start + step].tobytes() for row in rows])
        digits += some[0]
        exponents += some[1]
    missing = [exponent is None for exponent in exponents]
    known = np.array([exponent or 0 for exponent in exponents], np.int64)
    return Batch(
        values[np.frombuffer(digits, np.uint8)].reshape(shape),
        np.ma.MaskedArray(known.reshape(shape[:-1]), missing),
    )


def _values(system: System) -> NDArray[Any]:
    """The alphabet, as integers if it can be."""
    import numpy as np

    try:
        return np.array([int(digit) for digit in system.alphabet], np.int64)
    except ValueError:
        values = np.array([complex(digit) for digit in system.alphabet])
    if len(np.unique(values)) < len(values):
        raise ValueError("two digits round to one float; use `indices=True`")
    return values if values.imag.any() else values.real


def _indices(array: NDArray[Any], values: NDArray[Any], are_indices: bool) -> NDArray[np.uint8]:
    """The place in `values` of each entry, which must be exactly one of them."""
    import numpy as np

    if array.ndim == 0 or array.shape[-1] == 0:
        raise ValueError("an operand needs a last axis, with at least one digit")
    if array.dtype.kind == "O":
        array = array.astype(complex)
    if array.dtype.kind not in "biufc":
        raise TypeError(f"expected an array of numbers, and got one of {array.dtype}")
    order = np.argsort(values).astype(np.uint8)
    places = order.take(np.searchsorted(values[order], array), mode="clip")
    wrong = array[values[places] != array]
    if wrong.size:
        what = "an index into the alphabet" if are_indices else "the value of a digit"
        raise ValueError(f"{wrong[0]} is not {what}")
    return places
