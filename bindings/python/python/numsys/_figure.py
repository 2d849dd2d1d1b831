"""Figures that show themselves in a notebook."""

from __future__ import annotations

import os
from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from typing_extensions import Self


class Figure(str):
    """The text of a figure: SVG, or for an automaton Graphviz's DOT. A notebook shows the picture."""

    __module__ = "numsys"

    svg: str | None
    """The figure as SVG. Only an automaton that is not reduced has none."""

    def __new__(cls, text: str, svg: str | None = None) -> Self:
        figure = super().__new__(cls, text)
        figure.svg = text if text.startswith("<svg") else svg
        return figure

    def save(self, path: str | os.PathLike[str]) -> None:
        """Writes the figure: as SVG if the name ends in `.svg`, and otherwise as its text."""
        text = self.svg if Path(path).suffix.lower() == ".svg" else self
        if text is None:
            raise ValueError("only a reduced automaton has SVG; save this one as a .dot file")
        Path(path).write_text(text, encoding="utf-8", newline="\n")

    def _repr_svg_(self) -> str | None:
        return self.svg

    def __repr__(self) -> str:
        return f"<Figure of {len(self)} characters>"
