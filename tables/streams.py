"""The formats that programs read: CSV, TSV and JSON. They are tidy, and are written a block at a time."""

from __future__ import annotations

import csv
import io
import json
from collections.abc import Iterable, Iterator
from typing import Any

from ..formulas.escapes import printable
from .model import Reading, Row


def write_delimited(reading: Reading, delimiter: str) -> Iterator[str]:
    columns, style = reading.table.columns, reading.style
    if style.decimal_comma and delimiter == ",":
        delimiter = ";"
    texts = {place for place, column in enumerate(columns) if column.kind == "text"}
    numbers_only = len(columns) > 1 and all(column.kind == "number" for column in columns)

    def lines(rows: Iterable[Row]) -> str:
        buffer = io.StringIO()
        csv.writer(buffer, delimiter=delimiter, lineterminator="\n").writerows(rows)
        return buffer.getvalue()

    yield lines([[_inert(column.name) for column in columns]])
    for rows in reading.blocks():
        if style.decimal_comma:
            rows = [
                [style.figure(c) if c and i not in texts else c for i, c in enumerate(row)] for row in rows
            ]
        if texts:
            rows = [[_inert(c) if c and i in texts else c for i, c in enumerate(row)] for row in rows]
        if numbers_only and rows:  # Nothing in a number needs quoting.
            filled: list[Any] = [row if all(row) else [cell or "" for cell in row] for row in rows]
            yield "\n".join(map(delimiter.join, filled)) + "\n"
        else:
            yield lines(rows)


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
    for rows in reading.blocks():
        if rows:
            yield separator + ",\n    ".join(json.dumps(dict(zip(names, row, strict=True))) for row in rows)
            separator = ",\n    "
    yield f'\n  ],\n  "notes": {json.dumps(reading.notes)}\n}}\n'
