"""The examples of the docstrings, the manual and examples/ run as written."""

import doctest
import inspect
import re
import subprocess
import sys
from pathlib import Path

import numsys

PACKAGE = Path(__file__).parent.parent
CLASSES = [value for value in vars(numsys).values() if inspect.isclass(value)]


def run_examples(text):
    examples = doctest.DocTestParser().get_doctest(text, {"numsys": numsys}, "text", None, 0)
    failed, attempted = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(examples)
    assert attempted > 3 and not failed


def test_docstrings():
    run_examples("\n\n".join(thing.__doc__ for thing in [numsys, *CLASSES]))
    for own in CLASSES:
        names = [name for name in vars(own) if not name.startswith("_")]
        assert [name for name in names if not getattr(own, name).__doc__] == []


def test_the_manual(tmp_path, monkeypatch):
    manual = (PACKAGE / "../../docs/python.md").read_text(encoding="utf-8")
    monkeypatch.chdir(tmp_path)
    run_examples("\n".join(re.findall(r"```pycon\n(.*?)```", manual, re.DOTALL)))


def test_the_survey():
    table = subprocess.check_output([sys.executable, PACKAGE / "examples/survey.py"], text=True)
    assert re.search(r"^2 +3/3 ", table, re.MULTILINE)


def test_the_cocotb_bench(tmp_path):
    subprocess.run([sys.executable, PACKAGE / "examples/cocotb_bench.py"], cwd=tmp_path, check=True)
