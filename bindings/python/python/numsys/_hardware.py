"""What describes the ports of a unit of hardware."""

from typing import NamedTuple


class PortWord(NamedTuple):
    """The format of a binary word at the ports of a `Hardware` unit."""

    parts: int
    """1 in a real system. A complex one has the real part, and then the imaginary part."""
    bits: int
    """The width of each part."""
    fraction_bits: int
    """The lowest bit weighs 2 ** -fraction_bits."""
    is_signed: bool
    """Whether it is in two's complement. If not, it is a modulus."""
    error: float
    """A proved bound on the error of the conversion, in units of the last digit."""


PortWord.__module__ = "numsys"
