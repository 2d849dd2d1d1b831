import os
import subprocess

import numsys
import pytest

INVENTED = {
    "negative fraction": "base = -5/2; alphabet = -2..=2;",
    "cubic": "base = root(x^3 - x^2 - x - 1); alphabet = -1..=1;",
    "gaussian": "base = 1 + 2i; alphabet = {0, ±1, ±i, ±1 ± i};",
    "unsigned": "base = 3; alphabet = 0..=4;",
    "transcendental": "base = pi; alphabet = -2..=2;",
}


@pytest.fixture(scope="session", params=INVENTED)
def path(request, tmp_path_factory):
    """The file of an invented system."""
    path = tmp_path_factory.mktemp("spec") / "own.nsys"
    body = f"{INVENTED[request.param]} operator fma(x, y, z) = x*y + z;"
    path.write_text(f"system Own {{ {body} }}", encoding="utf-8")
    return path


@pytest.fixture(scope="session")
def system(path):
    return numsys.System.load(path)


@pytest.fixture(scope="session")
def binary():
    return numsys.System.load("binary")


@pytest.fixture(scope="session")
def command():
    """Runs the command that `NUMSYS` names."""

    def run(*arguments, input=None):
        line = [os.environ.get("NUMSYS", "numsys"), *map(str, arguments)]
        return subprocess.check_output(line, input=input, encoding="utf-8")

    return run
