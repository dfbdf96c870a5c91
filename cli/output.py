"""Sending a command's result where --format and -o say."""

from __future__ import annotations

import json
import sys
from collections.abc import Iterable
from dataclasses import dataclass

from ..formulas.display import Terminal
from ..tables.formats import ENDINGS, FORMATS, format_name
from ..tables.model import Reading, Table
from . import console

_ENDINGS = {"latex": (".tex",), **ENDINGS}


@dataclass(frozen=True)
class Destination:
    """A format and a file; without a file, standard output. Made before the work, to fail first."""

    format: str
    path: str | None

    @classmethod
    def of(cls, format: str | None, path: str | None, offered: Iterable[str] = FORMATS) -> Destination:
        name = format_name(format, path, {name: _ENDINGS[name] for name in offered})
        return cls(name, None if path == "-" else path)

    @property
    def terminal(self) -> Terminal:
        if self.path is not None:
            return Terminal()
        return Terminal(console.width() or Terminal.width, console.has_unicode())

    def text(self, text: str, remarks: Iterable[str] = ()) -> None:
        """Write the result, then the remarks to standard error: a refusal stays the only line there."""
        if console.emit([text], self.path):
            for remark in remarks:
                console.tell(remark)

    def json(self, value: object, remarks: Iterable[str] = ()) -> None:
        self.text(json.dumps(value, indent=2) + "\n", remarks)

    def table(self, table: Table, remarks: Iterable[str] = ()) -> None:
        format = FORMATS[self.format]
        rows_scroll_by = format.streams and self.path is None and sys.stdout.isatty()
        with console.progress("Rows", wanted=not rows_scroll_by) as progress:
            reading = Reading(table, console.width() if self.path is None else None, progress)
            complete = console.emit(format.write(reading), self.path)
        if complete:
            for line in (*remarks, *(() if format.notes else reading.notes)):
                console.tell(line)
