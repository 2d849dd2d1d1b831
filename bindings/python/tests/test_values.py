"""Python's own numbers, iterables and pickles, held against `Fraction`."""

import itertools
import pickle
from decimal import Decimal
from fractions import Fraction

import numpy as np
import numsys
import pytest

VALUES = [7, 3**200, 0.1, Fraction(22, 7), Decimal("1.05e-3"), np.int64(5), np.float32(0.3), True]


def exact(value):
    return Fraction(value.item() if isinstance(value, np.generic) else value)


def is_near(stream, expected):
    real = stream.to_decimal(60).removesuffix("i")
    if not stream.system.is_real:
        real = real[:-63]
    return abs(Fraction(real) - expected) <= Fraction(1, 10**60)


@pytest.mark.parametrize("value", VALUES, ids=lambda value: type(value).__name__)
def test_each_kind_of_number_mixes_exactly(system, value):
    third, other = system.stream(Fraction(1, 3)), exact(value)
    assert is_near(third + value, other + Fraction(1, 3))
    assert is_near(value * third, other / 3)
    assert is_near(value / third, other * 3)


def test_signs_powers_and_complex_numbers(binary):
    x = binary.stream(Fraction(-2, 3))
    assert is_near(1 - abs(-x) ** -2, Fraction(-5, 4)) and is_near((x * x).sqrt(), Fraction(2, 3))
    assert (x.compare(-0.67), x.compare(x * 1, 50), float(x)) == (1, None, -2 / 3)
    z = numsys.System.load("eisenstein").stream(0.5 - 2j) * 1j
    assert z.to_decimal(3) == "2.000+0.500i" and complex(z) == 2 + 0.5j


def test_an_iterable_is_read_only_as_far_as_needed(binary):
    read = itertools.count()
    x = binary.stream((next(read) % 2 for _ in itertools.count()), exponent=1)
    square = x * x
    assert next(read) == 0
    next(read)
    first = list(itertools.islice(square.digits(), 100))
    assert 100 < next(read) < 130
    assert first == square.prefix(100).digits() and is_near(binary.stream([1, "-1", 1.0]), 0.375)


def test_a_stream_can_feed_on_its_own_digits(binary):
    def thue_morse():
        yield from (0, 1)
        for digit in itertools.islice(x.digits(), 1, None):
            yield from (digit, 1 - int(digit))

    x = binary.stream(thue_morse())
    assert x.prefix(64).digits() == [n.bit_count() % 2 for n in range(64)]


def test_an_iterable_that_failed_is_not_taken_to_have_ended(binary):
    x = binary.stream(1 // n for n in (1, 1, 0, 1))
    with pytest.raises(ZeroDivisionError):
        x.prefix(4)
    with pytest.raises(RuntimeError, match="failed earlier"):
        x.prefix(4)
    assert x.prefix(2) == 0.75


def test_pickles(system):
    number = system.stream("5/7").prefix(40)
    things = [system.with_zero_limit(77), number, system.alphabet[-1], system.operator("fma")]
    copy, same, digit, fma = pickle.loads(pickle.dumps(things))
    assert (copy, copy.zero_limit, digit) == (system, 77, system.alphabet[-1])
    assert (same.digits(), same.exponent) == (number.digits(), number.exponent)
    assert is_near(fma(same, 0, system.stream(2)), 2)


def test_numbers_compare_by_value(binary):
    half = binary.number([1, -1], exponent=1) / 1
    assert half.prefix(9) == binary.number("[0 . 1]") == 0.5 == binary.number(Decimal("0.5"))
    assert Fraction(1, 3) < binary.number(0.5) <= 0.5 and binary.number(0.5) != Fraction(1, 3)
    assert not binary.number([0, 0]) and binary.number(1) != "1"


def test_conventional_systems():
    knuth, golden = numsys.System("2i", range(4)), numsys.System("(1 + sqrt(5))/2", [0, 1])
    assert knuth.number(-14).compact() == "[1030002]" and knuth.is_conventional
    assert knuth.number(7).convert(golden).compact() == "[10000.0001]"
    assert golden.number(6).exact_mul(7) == 42 == golden.number(50).exact_sub(9).exact_add(1)
    assert numsys.System(10, range(10)).periodic("1/6", compact=True) == "[0.1(6)*]"
    with pytest.raises(numsys.UnavailableError):
        knuth.multiplier()


def test_reprs(binary):
    assert repr(binary) == "<System Binary: base 2, alphabet -1..=1>"
    assert repr(binary.number(0.75)).endswith("] of Binary>")
    assert repr(binary.operator("mul")) == "<Operator mul of Binary: X * Y, delay 3>"


def test_a_unit_of_hardware_converts_words_in_and_out(binary):
    unit = binary.operator("mul").hardware(16, convert_in=5, convert_out=True, sign=True)
    output = unit.run(unit.convert(5), unit.convert(-3))
    product = Fraction(output.value[0], 2**unit.output_word.fraction_bits)
    assert abs(product - Fraction(-15, 4**unit.input_word.fraction_bits)) < Fraction(1, 2**10)
    assert output.sign == -1
