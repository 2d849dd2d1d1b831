"""What pickles name. They hold a spec's text and digit text, which every later release reads."""

from ._native import Number, System


def system(text: str, name: str, zero_limit: int) -> System:
    return System.parse(text, name).with_zero_limit(zero_limit)


def number(system: System, text: str) -> Number:
    return system.number(text)
