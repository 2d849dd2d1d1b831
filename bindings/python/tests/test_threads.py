"""Threads, signals and forks. Each waits for an event, and none measures a time."""

import multiprocessing
import signal
import threading
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction

import pytest


def endless_work(binary):
    """It would take many minutes."""
    x = binary.stream(Fraction(1, 3))
    for _ in range(50):
        x = 4 * x * (1 - x)
    x.prefix(10**8)


@pytest.fixture
def alarm():
    """Raises KeyboardInterrupt in the main thread, as Ctrl-C does."""
    previous = signal.signal(signal.SIGALRM, signal.default_int_handler)
    yield lambda seconds: signal.setitimer(signal.ITIMER_REAL, seconds)
    signal.setitimer(signal.ITIMER_REAL, 0)
    signal.signal(signal.SIGALRM, previous)


def test_threads_share_a_stream_and_its_iterable(binary):
    pattern = [n * n % 3 - 1 for n in range(3000)]
    x = binary.stream(digit for digit in pattern)
    square = x * x
    with ThreadPoolExecutor(8) as pool:
        prefixes = list(pool.map(square.prefix, range(100, 2900, 50)))
    whole = square.prefix(2900).digits()
    assert x.prefix(3000).digits() == pattern
    assert all(prefix.digits() == whole[: len(prefix.digits())] for prefix in prefixes)


def test_other_threads_compute_during_long_work_and_ctrl_c_ends_it(binary, alarm):
    results = []

    def compute():
        results.append((binary.stream("1/7") * 7).to_decimal(3))
        alarm(0.01)

    other = threading.Timer(0.5, compute)
    other.start()
    with pytest.raises(KeyboardInterrupt):
        endless_work(binary)
    other.join()
    assert results == ["1.000"] == [(binary.stream(3) / 3).to_decimal(3)]


def test_ctrl_c_ends_an_endless_iterable(binary, alarm):
    alarm(0.05)
    with pytest.raises(KeyboardInterrupt):
        binary.number(iter(int, 1))


def square(number):
    return (number * number).prefix(20)


@pytest.mark.filterwarnings("ignore::DeprecationWarning")
@pytest.mark.parametrize("method", ["fork", "spawn"])
def test_numbers_cross_to_other_processes(binary, method):
    assert square(binary.number(3)) == 9
    with multiprocessing.get_context(method).Pool(1) as pool:
        assert pool.map(square, [binary.number(0.75)]) == [Fraction(9, 16)]
