"""A cocotb bench that holds a generated multiplier against its bit-exact model.

Run this file. It writes the unit to sim_build/, and simulates it with Icarus Verilog.
"""

import random
import sys
from pathlib import Path
from typing import Any

import cocotb
import numsys
from cocotb.clock import Clock
from cocotb.triggers import FallingEdge
from cocotb_tools.check_results import get_results
from cocotb_tools.runner import get_runner

DIGITS = 12
SYSTEM = numsys.System(base="1 + 2i", alphabet="{0, ±1, ±i, ±1 ± i}", name="Gaussian")
UNIT = SYSTEM.operator("mul").hardware(DIGITS, datapath="binary")


async def collect(dut: Any, codes: list[int]) -> None:
    while True:
        await FallingEdge(dut.clk)
        if dut.out_valid.value:
            codes.append(int(dut.result.value))


@cocotb.test()
async def products_match_the_model(dut: Any) -> None:
    Clock(dut.clk, 10, unit="ns").start()
    dut.rst.value, dut.in_valid.value = 1, 0
    for _ in range(2):
        await FallingEdge(dut.clk)
    dut.rst.value = 0
    seen: list[int] = []
    cocotb.start_soon(collect(dut, seen))

    draw, expected = random.Random(1), []
    for _ in range(50):
        x, y = (draw.choices(SYSTEM.alphabet, k=DIGITS) for _ in range(2))
        expected += [UNIT.code(digit) for digit in UNIT.run(x, y).digits]
        for place in range(DIGITS):
            dut.x.value, dut.y.value = UNIT.code(x[place]), UNIT.code(y[place])
            dut.in_valid.value, dut.in_last.value = 1, place == DIGITS - 1
            await FallingEdge(dut.clk)
    dut.in_valid.value = 0
    for _ in range(UNIT.latency + 1):
        await FallingEdge(dut.clk)
    assert seen == expected


def main() -> None:
    source = Path("sim_build", f"{UNIT.module}.v")
    source.parent.mkdir(exist_ok=True)
    source.write_text(UNIT.verilog(), encoding="utf-8")
    runner = get_runner("icarus")
    runner.build(sources=[source], hdl_toplevel=UNIT.module, timescale=("1ns", "1ps"))
    tests, failures = get_results(runner.test(Path(__file__).stem, UNIT.module))
    sys.exit(failures > 0 or tests == 0)


if __name__ == "__main__":
    main()
