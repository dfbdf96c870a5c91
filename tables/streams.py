"""The formats that programs read: CSV, TSV and JSON. They are tidy, and are written a block at a time."""

from __future__ import annotations

import csv
import io
import json
from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from typing import Any

from ..formulas.escapes import printable
from .model import Reading, Row
from .style import Style


def write_delimited(reading: Reading, delimiter: str) -> Iterator[str]:
    columns, style = reading.table.columns, reading.style
    if style.decimal_comma and delimiter == ",":
        delimiter = ";"
    yield _quoted_lines([[_inert(column.name) for column in columns]], delimiter)
    yield from reading.blocks(partial(_lines, [column.kind for column in columns], style, delimiter))


def _lines(kinds: Sequence[str], style: Style, delimiter: str, rows: Sequence[Row]) -> str:
    texts = {place for place, kind in enumerate(kinds) if kind == "text"}
    if style.decimal_comma:
        rows = [[style.figure(c) if c and i not in texts else c for i, c in enumerate(row)] for row in rows]
    if texts:
        rows = [[_inert(c) if c and i in texts else c for i, c in enumerate(row)] for row in rows]
    if rows and len(kinds) > 1 and set(kinds) == {"number"}:  # Nothing in a number needs quoting.
        filled: list[Any] = [row if all(row) else [cell or "" for cell in row] for row in rows]
        return "\n".join(map(delimiter.join, filled)) + "\n"
    return _quoted_lines(rows, delimiter)


def _quoted_lines(rows: Iterable[Row], delimiter: str) -> str:
    buffer = io.StringIO()
    csv.writer(buffer, delimiter=delimiter, lineterminator="\n").writerows(rows)
    return buffer.getvalue()


def _inert(text: str) -> str:
    """Text that a spreadsheet does not take for a formula."""
    text = printable(text)
    return "'" + text if text.lstrip().startswith(("=", "+", "-", "@")) else text


def write_json(reading: Reading) -> Iterator[str]:
    table = reading.table
    names = [column.name for column in table.columns]
    head = {
        "title": table.title,
        "caption": table.caption,
        "formulas": [formula.id for formula in table.formulas],
        "columns": [{"name": c.name, "kind": c.kind, "key": c.key} for c in table.columns],
        **table._facts,
    }
    yield "{\n" + "".join(f'  "{key}": {json.dumps(value)},\n' for key, value in head.items()) + '  "rows": ['
    separator = "\n    "
    for objects in reading.blocks(partial(_objects, names)):
        if objects:
            yield separator + objects
            separator = ",\n    "
    yield f'\n  ],\n  "notes": {json.dumps(reading.notes)}\n}}\n'


def _objects(names: Sequence[str], rows: Sequence[Row]) -> str:
    return ",\n    ".join(json.dumps(dict(zip(names, row, strict=True))) for row in rows)
