"""The package gives what the command gives."""

import json
import random

import numpy as np
import numsys
import pytest


def test_report_rust_verilog_and_figures(system, path, command):
    assert system.report(tables=True) == json.loads(command("check", path, "--json", "--tables"))
    assert system.rust() == command("expand", path)
    assert system.verilog("fma", digits=8) == command("verilog", path, "--op", "fma", "--digits", 8)
    assert system.plot("select", "div")._repr_svg_() == command("plot", path, "--op", "div")
    assert system.plot("fractions", title=False) == command("plot", path, "t", "--no-title")


def test_evaluation(system, path, command):
    expression = "fma([0 . 1 0 1], 1/3, 2) / sqrt([1 . 1])"
    expected = json.loads(command("eval", path, expression, "--json", "--digits", 200))
    result = system.stream(expression).approximate(200)
    assert [digit.index for digit in result.number.digits()] == expected["digits"]
    assert result.number.exponent == expected["exponent"]
    assert (result.real, result.error_bound) == (expected["re"], expected["error_bound"])


@pytest.mark.parametrize("name", ["mul", "div", "add", "fma"])
def test_pushes_and_batches(system, path, command, name):
    operator, draw = system.operator(name), random.Random(1)
    rows = [draw.choices(system.alphabet, k=len(operator.operands)) for _ in range(60)]
    text = "".join(" ".join(map(str, row)) + "\n" for row in rows)
    heading, *expected = command("stream", path, name, "--exponent", input=text).splitlines()

    running = operator.start()
    pushed = [running.push(*row) for row in rows]
    assert [str(digit) for digit in pushed if digit is not None] == expected
    assert heading == f"# exponent {running.exponent}"

    operands = np.array([[complex(digit) for digit in row] for row in rows]).T
    digits, exponents = operator.batch(*(np.stack([row, row]) for row in operands))
    assert digits.shape == (2, 60) and exponents.tolist() == [running.exponent] * 2
    assert [str(system.digit(value)) for value in digits[1].tolist()][: len(expected)] == expected


def test_trace(system, path, command):
    trace = system.operator("mul").trace("1/3", 0.75, digits=9)
    assert str(trace) == command("trace", path, "mul", "1/3", "3/4", "--digits", 9)
    assert [step.digit for step in trace.steps] == trace.result.digits()


def test_conversion(system, path, command):
    expected = json.loads(command("eval", path, "[0 . 1 1] * 5/7", "--to", "knuth", "--json"))
    converted = system.stream("[0 . 1 1] * 5/7").convert(numsys.System.load("knuth"))
    assert [digit.index for digit in converted.approximate().number.digits()] == expected["digits"]
