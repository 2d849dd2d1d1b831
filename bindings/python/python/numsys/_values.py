"""Python's own numbers, exactly: as fractions, and as text of the spec language."""

import itertools
import operator
from collections.abc import Iterable
from decimal import Decimal
from typing import SupportsIndex

from ._native import Digit, Number

# A short Decimal can stand for an integer of any length.
_MAX_DECIMAL_EXPONENT = 100_000
# More digits than any alphabet may have. The spec's reader then names the limit.
_MAX_ALPHABET = 1000


def ratio(value: object) -> tuple[int, int] | None:
    """The numerator and denominator, unless `value` is no real number of Python's."""
    if isinstance(value, Decimal) and value and abs(value.adjusted()) > _MAX_DECIMAL_EXPONENT:
        raise OverflowError(f"a Decimal's power of ten may be at most ±{_MAX_DECIMAL_EXPONENT}")
    # An array has `__index__` too, though only a scalar can use it.
    if isinstance(value, SupportsIndex) and not getattr(value, "ndim", 0):
        return operator.index(value), 1
    as_integer_ratio = getattr(value, "as_integer_ratio", None)
    if as_integer_ratio is None:
        return None
    numerator, denominator = as_integer_ratio()
    return operator.index(numerator), operator.index(denominator)


def ratio_bytes(value: object) -> tuple[bytes, ...] | None:
    """The same in two's complement, with the lowest byte first."""
    parts = ratio(value)
    if parts is None:
        return None
    return tuple(part.to_bytes(part.bit_length() // 8 + 1, "little", signed=True) for part in parts)


def spelling(value: object) -> str:
    """An expression for `value`, which is itself if it is text."""
    if isinstance(value, str | Digit | Number):
        return str(value)
    if isinstance(value, complex):
        if value.imag == 0:
            return spelling(value.real)
        return f"{spelling(value.real)} + ({spelling(value.imag)})*sqrt(-1)"
    parts = ratio(value)
    if parts is None:
        raise TypeError(f"expected text or a number, and got `{type(value).__name__}`")
    return str(parts[0]) if parts[1] == 1 else f"{parts[0]}/{parts[1]}"


def spec(name: str, base: object, alphabet: str | Iterable[object], statements: str) -> str:
    """The text of a system."""
    if isinstance(alphabet, range) and alphabet.step == 1:
        digits = f"{alphabet.start}..={alphabet.stop - 1}"
    elif isinstance(alphabet, str):
        digits = alphabet
    else:
        texts = [spelling(digit) for digit in itertools.islice(alphabet, _MAX_ALPHABET)]
        # A set's order may differ from run to run, and the order numbers the digits.
        digits = "{" + ", ".join(sorted(texts) if isinstance(alphabet, set) else texts) + "}"
    lines = [*statements.splitlines(), f"base = {spelling(base)};", f"alphabet = {digits};"]
    return f"system {name} {{\n" + "".join(f"    {line}\n" for line in lines) + "}\n"
