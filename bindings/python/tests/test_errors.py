import pickle
from decimal import Decimal

import numpy as np
import numsys
import pytest


def test_a_bad_spec_has_its_message_and_place():
    with pytest.raises(numsys.SpecError) as caught:
        numsys.System.parse("system A {\n  base = two;\n  alphabet = -1..=1;\n}")
    for error in (caught.value, pickle.loads(pickle.dumps(caught.value))):
        assert (error.line, error.column) == (2, 10)
        assert "two" in error.message and error.message in str(error) and "^^^" in str(error)


def test_a_file_is_read_as_windows_saves_it(tmp_path):
    path = tmp_path / "two.nsys"
    text = "system A { base = 2; alphabet = −1..=1; }\r\nsystem B { base = 3; alphabet = −2..=2; }"
    path.write_text(text, encoding="utf-16")
    assert numsys.System.load(path, "b").base == 3
    with pytest.raises(numsys.SpecError, match="several"):
        numsys.System.load(path)


KNUTH = numsys.System.load("knuth")
MISTAKES = [
    (ZeroDivisionError, lambda b: (b.stream(1) / 0).exponent),
    (ZeroDivisionError, lambda b: b.stream("1/(2 - 2)")),
    (numsys.ZeroLimitError, lambda b: (1 / b.stream(iter(int, 1))).exponent),
    (numsys.UnavailableError, lambda b: abs(KNUTH.stream(1))),
    (numsys.UnavailableError, lambda b: numsys.System(2, range(3)).subtractor()),
    (numsys.SpecError, lambda b: numsys.System(2, range(10**30))),
    (numsys.SpecError, lambda b: numsys.System(2, iter(int, 1))),
    (FileNotFoundError, lambda b: numsys.System.load("binry")),
    (IsADirectoryError, lambda b: numsys.System.load(".")),
    (ValueError, lambda b: b.stream(float("nan"))),
    (ValueError, lambda b: b.stream(1j)),
    (ValueError, lambda b: b.stream(-2).sqrt().exponent),
    (ValueError, lambda b: b.stream("(" * 100_000)),
    (ValueError, lambda b: b.stream([2]).prefix(1)),
    (ValueError, lambda b: b.stream(1).prefix(10**12)),
    (ValueError, lambda b: b.stream(1).to_decimal(-1)),
    (ValueError, lambda b: b.number("1/3")),
    (ValueError, lambda b: b.multiplier().push(1)),
    (ValueError, lambda b: b.multiplier().push(1, 0.5)),
    (ValueError, lambda b: b.delay("pow")),
    (ValueError, lambda b: b.plot("pie")),
    (ValueError, lambda b: b.verilog("mul", digits=0)),
    (ValueError, lambda b: b.operator("mul").batch([[1, 257]], [[1, 1]])),
    (ValueError, lambda b: b.operator("mul").batch([[1, -1]], [[1, 1]], indices=True)),
    (ValueError, lambda b: b.operator("mul").batch([[1]], [[1, 1]])),
    (OverflowError, lambda b: b.stream(Decimal("1e999999999"))),
    (OverflowError, lambda b: (b.stream([1], exponent=2**62) ** 4).exponent),
    (TypeError, lambda b: b.stream(1) + KNUTH.stream(1)),
    (TypeError, lambda b: b.stream(1) + "1"),
    (TypeError, lambda b: b.stream(1) ** 0.5),
    (TypeError, lambda b: b.stream(b"1")),
    (TypeError, lambda b: b.stream(None)),
    (TypeError, lambda b: b.stream(1, exponent=2)),
    (TypeError, lambda b: bool(b.stream(0))),
    (TypeError, lambda b: float(KNUTH.number(1j))),
    (TypeError, lambda b: KNUTH.number(1) < 2),
]


@pytest.mark.parametrize(("expected", "mistake"), MISTAKES)
def test_each_mistake_raises_its_usual_exception(binary, expected, mistake):
    with pytest.raises(expected):
        mistake(binary)


def test_a_batch_masks_a_division_by_zero(binary):
    digits, exponents = binary.operator("div").batch([1, 0, 0], np.array([[0, 0, 0], [0, 1, 1]]))
    assert exponents.mask.tolist() == [True, False] and not digits[0].any()
