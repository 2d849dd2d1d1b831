"""Tabulates the delays of × and ÷ against the size of the alphabet, for several bases.

A star marks a delay that is proved to be the least possible.
"""

import numsys

BASES = ["2", "3", "-3", "10", "3/2", "(1 + sqrt(5))/2", "pi", "2i"]
LARGEST_DIGITS = [1, 2, 3, 4, 6, 9]


def delay(system: numsys.System, name: str) -> str:
    if name not in system.operators:
        return "-"
    operator = system.operator(name)
    bound = operator.lower_bound()
    return f"{operator.delay}{'*' if bound and bound.is_optimal else ''}"


def delays(base: str, largest: int) -> str:
    try:
        system = numsys.System(base, range(-largest, largest + 1))
    except numsys.SpecError:
        return "-/-"
    return f"{delay(system, 'mul')}/{delay(system, 'div')}"


def main() -> None:
    print(f"{'base, and digits':18}", *(f"{2 * largest + 1:<7}" for largest in LARGEST_DIGITS))
    for base in BASES:
        print(f"{base:18}", *(f"{delays(base, largest):7}" for largest in LARGEST_DIGITS))


if __name__ == "__main__":
    main()
