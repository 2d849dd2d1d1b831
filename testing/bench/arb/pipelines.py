"""The pipelines in Arb's ball arithmetic, as a worker of benches/computations.

The precision starts at what the answer needs, and doubles until the ball is narrow enough. The time
includes the attempts that fail, since a user does not know the precision in advance.
"""

import math
import sys
import time
from collections.abc import Callable

from flint import acb, arb, ctx, fmpz

GUARD_BITS = 32


def logistic(steps: int) -> list[arb]:
    """x ← 3.75·x·(1 − x), from √2/2."""
    rate, x = arb(3.75), arb(2).sqrt() / 2
    for _ in range(steps):
        x = rate * x * (1 - x)
    return [x]


def quadratic(steps: int) -> list[arb]:
    """z ← z² + c, from c = −0.5 + 0.5i."""
    c = z = acb(-0.5, 0.5)
    for _ in range(steps):
        z = z * z + c
    return [z.real, z.imag]


def fraction(steps: int) -> list[arb]:
    """x ← 1 + 1/x, from √2/2."""
    x = arb(2).sqrt() / 2
    for _ in range(steps):
        x = 1 + 1 / x
    return [x]


def harmonic(terms: int) -> list[arb]:
    """1 + 1/2 + 1/3 + …"""
    return [sum((arb(1) / k for k in range(1, terms + 1)), arb(0))]


Pipeline = Callable[[int], list[arb]]

# Each pipeline gives a real part, and perhaps an imaginary one, to this many decimal places.
PIPELINES: dict[str, tuple[Pipeline, int]] = {
    "logistic": (logistic, 30),
    "quadratic": (quadratic, 30),
    "fraction": (fraction, 30),
    "harmonic": (harmonic, 1000),
}


def decimal(ball: arb, places: int) -> str | None:
    """The signed decimal nearest to the ball, or None if the ball is too wide to tell."""
    units = (ball * fmpz(10) ** places + arb(0.5)).floor().unique_fmpz()
    if units is None:
        return None
    digits = str(abs(units)).zfill(places + 1)
    return f"{'-' if units < 0 else '+'}{digits[:-places]}.{digits[-places:]}"


def evaluate(pipeline: Pipeline, steps: int, places: int) -> str:
    """The pipeline's value, written as numsys writes it."""
    ctx.prec = math.ceil(places * math.log2(10)) + GUARD_BITS
    while True:
        parts = [decimal(ball, places) for ball in pipeline(steps)]
        if None not in parts:
            return "".join(map(str, parts)).removeprefix("+") + "i" * (len(parts) - 1)
        ctx.prec *= 2


def main() -> None:
    """Prints the seconds and the value of a workload such as "logistic 1000, binary"."""
    name, _, steps = sys.argv[1].partition(",")[0].partition(" ")
    if name in PIPELINES:
        pipeline, places = PIPELINES[name]
        evaluate(pipeline, 1, places)  # The first call pays for loading the library.
        start = time.perf_counter()
        value = evaluate(pipeline, int(steps), places)
        print(time.perf_counter() - start, value)


if __name__ == "__main__":
    main()
