"""A document: headings, paragraphs, lists, mathematics and tables, with a writer for each format."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import TypeAlias

import sympy as sp

from ..formulas.display import Terminal, latex
from ..formulas.escapes import markdown_text
from ..formulas.variables import Variable
from .model import Table


@dataclass(frozen=True)
class Heading:
    """Level 1 is the document's title."""

    level: int
    text: str


@dataclass(frozen=True)
class Paragraph:
    text: str


@dataclass(frozen=True)
class Bullets:
    items: Sequence[str]


@dataclass(frozen=True)
class Maths:
    """A displayed expression. `variables` give its symbols their LaTeX forms."""

    expr: sp.Basic
    variables: Sequence[Variable] = ()


Part: TypeAlias = Heading | Paragraph | Bullets | Maths | Table
"""All text in a part is plain: each writer escapes it for its own format."""


@dataclass(frozen=True, repr=False)
class Document:
    parts: tuple[Part, ...]

    @property
    def tables(self) -> list[Table]:
        return [part for part in self.parts if isinstance(part, Table)]

    def render(self, format: str = "text", *, width: int | None = None) -> str:
        """The document as "text", in lines of `width` (by default 100), or as "markdown"."""
        return self._written(_format(format, None), Terminal(width or Terminal.width))

    def save(self, path: str | os.PathLike[str], format: str | None = None) -> None:
        """Write a file in the format that its ending names."""
        from .files import save

        save(path, [self.render(_format(format, path))])

    def __repr__(self) -> str:
        return self.render().rstrip("\n")

    def _repr_markdown_(self) -> str:
        return self.render("markdown")

    def _written(self, format: str, terminal: Terminal) -> str:
        return "\n\n".join(text.rstrip("\n") for text in WRITERS[format](self.parts, terminal)) + "\n"


def _text(parts: Sequence[Part], terminal: Terminal) -> Iterator[str]:
    for part in parts:
        match part:
            case Heading(level, text):
                lines = terminal.paragraph(text)
                rule = "==-."[min(level, 4) - 1] * max(map(len, lines.splitlines()))
                yield "\n".join([rule] * (level == 1) + [lines, rule])
            case Paragraph(text):
                yield terminal.paragraph(text)
            case Bullets(items):
                yield "\n".join(terminal.paragraph(item, "- ") for item in items)
            case Maths(expr):
                yield terminal.maths(expr)
            case Table():
                yield part.render("text", width=terminal.width)


def _markdown(parts: Sequence[Part], terminal: Terminal) -> Iterator[str]:
    for part in parts:
        match part:
            case Heading(level, text):
                yield f"{'#' * level} {markdown_text(text)}"
            case Paragraph(text):
                yield markdown_text(text)
            case Bullets(items):
                yield "\n".join(f"- {markdown_text(item)}" for item in items)
            case Maths(expr, variables):
                yield f"$$\n{latex(expr, variables)}\n$$"
            case Table():
                yield part.render("markdown")


WRITERS: dict[str, Callable[[Sequence[Part], Terminal], Iterator[str]]] = {
    "text": _text,
    "markdown": _markdown,
}


def _format(name: str | None, path: str | os.PathLike[str] | None) -> str:
    from .formats import ENDINGS, format_name

    return format_name(name, path, {known: ENDINGS[known] for known in WRITERS})
