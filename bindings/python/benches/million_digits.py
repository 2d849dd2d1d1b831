"""The time of a million digits from Python, over that of the command: `million_digits.py NUMSYS`.

Both sides compile the spec and give the digits and their decimal value as text. Each figure is
the least of a few runs, which alternate.
"""

import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numsys

DIGITS = 1_000_000
RUNS = 5
EXPRESSION = "[0 . (1 0 -1)*] * [0 . (1 1 0 1)*] / [0 . 1 (0 1 1)*]"
SPECS = {
    "2": "-1..=1",
    "10": "-6..=6",
    "2i": "-2..=2",
    "-5/2": "-2..=2",
    "root(x^3 - x^2 - x - 1)": "-1..=1",
}


def in_python(path: Path) -> str:
    result = numsys.System.load(path).stream(EXPRESSION).approximate(DIGITS)
    return f"digits  {result.number}\nvalue   {result}\nerror   at most {result.error_bound}\n"


def by_command(path: Path) -> str:
    line = [sys.argv[1], "eval", str(path), EXPRESSION, "--digits", str(DIGITS)]
    return subprocess.check_output(line, encoding="utf-8")


def main() -> None:
    print(f"{'base':26}{'command':>10}{'Python':>10}{'ratio':>8}")
    with tempfile.TemporaryDirectory() as folder:
        for base, alphabet in SPECS.items():
            path = Path(folder, "own.nsys")
            path.write_text(f"system Own {{ base = {base}; alphabet = {alphabet}; }}")
            seconds = {by_command: float("inf"), in_python: float("inf")}
            texts = set()
            for side in [*seconds] * RUNS:
                start = time.perf_counter()
                texts.add(side(path))
                seconds[side] = min(seconds[side], time.perf_counter() - start)
            if len(texts) > 1:
                sys.exit(f"in base {base}, the two sides differ")
            command, python = seconds.values()
            print(f"{base:26}{command:9.3f}s{python:9.3f}s{python / command:8.2f}")


if __name__ == "__main__":
    main()
