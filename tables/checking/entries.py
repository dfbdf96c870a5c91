"""From the lines of a sheet to its values and their points. Every filled cell is accounted for."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from fractions import Fraction
from itertools import pairwise

from ...formulas import limits
from ...formulas.errors import OrdinateError, quoted
from ...formulas.textfiles import UNKNOWN
from ...formulas.values import text_of
from .cells import Cell, Line, Sheet
from .headings import Head, Names, spelt
from .numerals import Notation, Numeral, is_empty, is_number, marks_shown, readings

_WORD = re.compile(r"(?!inf)\b[^\W\d]{3}|^[#*]", re.IGNORECASE)
_DITTO = ('"', "〃", "”", "„", "do.", "ditto")
_ENCODING = "is in a code page that the file does not name; give it, as in --encoding cp1253"


@dataclass
class Entry:
    """A cell that should hold a value. If it has a `fault`, it cannot be judged."""

    line: int
    column: int
    point: dict[str, Fraction] = field(default_factory=dict)
    numeral: Numeral | None = None
    fault: str | None = None
    context: tuple[str, ...] = ()  # the axes of other formulas in the same table


@dataclass
class _Section:
    """The lines under one line of heads and one caption."""

    heads: list[Head]
    caption: dict[str, str]
    lines: list[Line] = field(default_factory=list)


class Contents:
    """The `entries` of a sheet, how many cells are `empty`, and `notes` on all that was passed over."""

    def __init__(
        self, sheet: Sheet, names: Names, fixed: Mapping[str, Fraction], column: str | None, mark: str | None
    ) -> None:
        self.sheet, self.names, self.fixed, self.column = sheet, names, fixed, column
        self.entries: list[Entry] = []
        self.empty = 0
        self.notes: dict[str, None] = {}
        self._text: list[int] = []
        sections = [section for section in self._sections() if section.lines]
        if not sections:
            raise self._no_table()
        rows = [line for s in sections for line in (*s.lines, *(h.line for h in s.heads if h.across))]
        shows = marks_shown(c.text for line in rows for c in line.cells.values() if c.stored is None)
        self._notation = Notation(mark, shows, "," if sheet.delimiter == ";" else ".")
        for section in sections:
            for head in section.heads:
                self._read(head, section)
            self._strays(section)
        self.entries.sort(key=lambda entry: (entry.line, entry.column))
        if self._text:
            unit = "line" if sheet.delimiter else "row"
            self.notes[
                f"Passed over as text: {unit}{'s' * (len(set(self._text)) > 1)} {_runs(self._text)}."
            ] = None

    def _sections(self) -> list[_Section]:
        lines, sections = self.sheet.lines, [_Section([], {})]
        captions: list[int] = []
        needs_heads = any(variable.name not in self.fixed for variable in self.names.formula.variables)
        for place, line in enumerate(lines):
            current = sections[-1]
            if any(head.line is line for head in current.heads):
                continue
            above, below = lines[place - 1] if place else None, next(iter(lines[place + 1 : place + 2]), None)
            texts = [cell.text for cell in line.cells.values()]
            # Under heads, "l, 0.5" is a row with a slip in its key, even if l is a symbol.
            held = {name for head in current.heads for name in head.keys.values()}
            alone = self.names.symbol(texts[0]) if texts[1:] and all(map(is_number, texts[1:])) else None
            labelled = alone and len(texts) == 2
            joint = "=" if labelled else "," if self.sheet.delimiter == "," else ";"
            spanned = above and len(above.cells) == 1 and self.names.count(above)
            if alone in held and not spanned:
                current.lines.append(line)
            elif not labelled and (heads := self.names.heads(line, above, below)):
                sections.append(_Section(heads, current.caption))
            elif (settings := self.names.settings(joint.join(texts))) and not held & set(settings):
                captions.append(line.number)
                sections.append(_Section(current.heads, current.caption | settings))
                needs_heads = any(
                    v.name not in self.fixed and v.name not in sections[-1].caption
                    for v in self.names.formula.variables
                )
            elif current.heads and _holds_values(line, current.heads):
                current.lines.append(line)
            elif not needs_heads and not current.lines and above and all(map(is_number, texts)):
                sections.append(_Section([Head(above, {}, above.cells)], current.caption, [line]))
            elif len(texts) > 1 and all(map(is_number, texts)):
                self.entries += [Entry(line.number, c, fault="it stands above the heads") for c in line.cells]
            else:
                self._text.append(line.number)
        heading = {head.line.number for section in sections if section.lines for head in section.heads}
        self._text += [head.line.number for section in sections for head in section.heads]
        last = max((line.number for section in sections for line in section.lines), default=0)
        self._text += [number for number in captions if number > last]
        self._text = [number for number in self._text if number not in heading]
        return sections

    def _no_table(self) -> OrdinateError:
        formula = self.names.formula
        if any(map(self.names.count, self.sheet.lines)) or not self.sheet.lines:
            return OrdinateError("it has no row of values under a line of heads; put one there")
        wide = next((line for line in self.sheet.lines if len(line.cells) > 1), self.sheet.lines[0])
        wanted = [variable.name for variable in formula.variables if variable.name not in self.fixed]
        return self._about(
            wide,
            f"no line of heads names a symbol of {formula.id} ({', '.join(wanted) or 'all are fixed'}); head a column "
            "with each symbol, or name both axes in a grid's corner, and part cells by commas, semicolons or tabs",
        )

    def _about(self, heads: Line, message: str) -> OrdinateError:
        """A refusal of some heads, unless their encoding or their kind explains it better."""
        texts = [cell.text for cell in heads.cells.values()]
        where = self.sheet.where(heads.number)
        if unknown := next((text for text in texts if UNKNOWN in text), None):
            return OrdinateError(f"{where}: {quoted(unknown)} {_ENCODING}")
        if texts == ["x", "value"] and not self.names.symbol("x"):
            message = (
                f"x is no symbol of {self.names.formula.id}; if this is an influence line, "
                "check it against its formula in x, given by --expr"
            )
        return OrdinateError(f"{where} reads {quoted(' | '.join(texts))}: {message}")

    def _value_columns(self, head: Head, lines: list[Line]) -> list[int]:
        if head.across:
            if self.column is not None:
                raise OrdinateError(
                    "this table is a grid, in which every column is checked; leave out --column"
                )
            return list(head.others)
        if sum(is_number(cell.text) for cell in head.others.values()) > 1:
            raise self._about(head.line, "a grid's corner must name both axes, as in kL\\xi")
        formula, titles = self.names.formula, {column: cell.text for column, cell in head.others.items()}
        filled = {column for line in lines for column in line.cells}
        numeric = [c for c in titles if any(c in line.cells and _is_value(line.cells[c]) for line in lines)]
        own = [formula.id, *formula.aliases, "value", *([formula.gives.name] if formula.gives else [])]
        for name in own if self.column is None else [self.column.strip()]:
            found = [column for column, title in titles.items() if title == name] or [
                column
                for column, title in titles.items()
                if spelt(title).casefold() == spelt(name).casefold()
            ]
            if len(found) == 1 and (self.column or f"{name}_2" not in titles.values()):
                return found
        if self.column is None:
            unheaded = sorted(filled - set(titles) - set(head.keys))
            if len(only := numeric or list(titles) or unheaded) == 1:
                return only
        elif self.column.isdecimal() and len(self.column) < 9 and int(self.column) - 1 in titles:
            return [int(self.column) - 1]
        if not titles:
            raise self._about(head.line, "there is no column of values; add one, headed value")
        problem = (
            "several columns hold values"
            if self.column is None
            else f"no single column is {quoted(self.column)}"
        )
        choices = ", ".join(quoted(titles[column], 40) for column in (numeric or list(titles))[:12])
        raise self._about(head.line, f"{problem}; choose with --column from {choices}")

    def _constants(self, head: Head, section: _Section) -> dict[str, Fraction]:
        """The symbols that no column holds."""
        point = dict(self.fixed)
        for name, text in section.caption.items():
            if name not in head.symbols:
                point[name] = self._key(name, Cell(text), "the caption")
        if twice := next((name for name in head.symbols if head.symbols.count(name) > 1), None):
            raise self._about(head.line, f"two heads name {twice}; rename one")
        missing = [v.name for v in self.names.formula.variables if v.name not in (*point, *head.symbols)]
        if missing:
            grid = any(is_number(cell.text) for cell in head.others.values()) and not head.across
            cure = (
                f"write the corner as {head.symbols[-1]}\\{missing[0]}"
                if grid and head.keys
                else "add a column"
            )
            raise self._about(
                head.line,
                f"nothing gives {' and '.join(missing)}; {cure}, or fix it as in {missing[0]}=VALUE",
            )
        own = any(cell.text in (self.names.formula.id, self.column) for cell in head.others.values())
        if not head.symbols and not own and len(section.lines) > 1:
            raise self._about(head.line, f"no head is a symbol of {self.names.formula.id}; rename the axis")
        return point

    def _read(self, head: Head, section: _Section) -> None:
        constants = self._constants(head, section)
        columns = self._value_columns(head, section.lines)
        others = [column for column in head.others if column not in columns]
        for column in others:
            self.notes[f"The column {quoted(head.others[column].text)} is not checked."] = None
        head.others |= {column: Cell("") for column in columns if column not in head.others}
        side_by_side = len(columns) == 1 and head.others[columns[0]].text.casefold() != "value"
        for line, keys in zip(section.lines, self._stubs(head, section.lines), strict=True):
            context = tuple(line.cells[c].text for c in others if side_by_side and c in line.cells)
            for column in columns:
                cell = line.cells.get(column)
                if cell is None or is_empty(cell.text):
                    self.empty += any(key in line.cells for key in head.keys)
                    continue
                entry = Entry(line.number, column, dict(constants), context=context)
                axes = keys | ({head.across: head.others[column]} if head.across else {})
                where = self.sheet.where(line.number, column)
                try:
                    entry.numeral = self._numeral(cell, where)
                    entry.point |= {name: self._key(name, key, where) for name, key in axes.items()}
                except _Unreadable as fault:
                    entry.fault = str(fault)
                if entry.numeral and cell.stored and readings(cell.stored)["."].value != entry.numeral.value:
                    self.notes["Some cells store more digits than they show, and are judged as shown."] = None
                self.entries.append(entry)

    def _stubs(self, head: Head, lines: list[Line]) -> list[dict[str, Cell | None]]:
        """The keys of each line. An outer key that is never printed twice running holds until the next one."""
        stubs: list[dict[str, Cell | None]] = [{} for _ in lines]
        for column, name in head.keys.items():
            cells = [line.cells.get(column) for line in lines]
            sparse = column < max(head.keys) and not any(a and a == b for a, b in pairwise(cells))
            held = None
            for stub, cell in zip(stubs, cells, strict=True):
                if held and (cell.text in _DITTO if cell else sparse):
                    self.notes[f"Where {name} is left out, it is taken from the row above."] = None
                else:
                    held = cell
                stub[name] = held
        return stubs

    def _numeral(self, cell: Cell, where: str, name: str = "") -> Numeral:
        if cell.fault:
            raise _Unreadable(f"{name}: {cell.fault}" if name else cell.fault)
        if UNKNOWN in cell.text and not _WORD.search(cell.text):
            raise OrdinateError(f"{where}: {quoted(cell.text)} {_ENCODING}")
        numeral = readings(cell.text).get(".") if cell.stored else self._notation.read(cell.text, where)
        if numeral is None:
            mark = " with the decimal mark that was stated" * is_number(cell.text)
            raise _Unreadable(f"{name and name + ' = '}{quoted(cell.text, 30)} is not a number{mark}")
        return numeral

    def _key(self, name: str, cell: Cell | None, where: str) -> Fraction:
        if cell is None:
            raise _Unreadable(f"its row has no value of {name}")
        number = self._numeral(Cell(cell.stored, cell.stored) if cell.stored else cell, where, name).value
        if isinstance(number, Decimal) and abs(number.adjusted()) > limits.EXPONENT:
            raise _Unreadable(f"{name} lies beyond 10^±{limits.EXPONENT}")
        value = Fraction(number)
        if self.fixed.get(name, value) != value:
            raise OrdinateError(
                f"{where}: the file has {name} = {text_of(value)}, but {name}={text_of(self.fixed[name])} "
                "is given; leave that out"
            )
        return value

    def _strays(self, section: _Section) -> None:
        headed = {column for head in section.heads for column in (*head.keys, *head.others)}
        for line in section.lines:
            for column, cell in line.cells.items():
                if column in headed or is_empty(cell.text):
                    continue
                before = line.cells.get(column - 1, Cell("")).text.lstrip("-")
                if self.sheet.delimiter == "," and cell.text.isdigit() and before.isdigit():
                    raise OrdinateError(
                        f"line {line.number} has more cells than heads, as if decimal commas had split its numbers; "
                        "part the cells by semicolons, or put each number in quotes"
                    )
                if _is_value(cell):
                    self.entries.append(
                        Entry(line.number, column, fault=f"{quoted(cell.text, 30)} has no head")
                    )
                else:
                    self.notes["Text in a column with no head is passed over."] = None


class _Unreadable(OrdinateError):
    """A fault of one cell, which does not stop the check."""


def _is_value(cell: Cell) -> bool:
    return bool(cell.fault) or is_number(cell.text)


def _holds_values(line: Line, heads: list[Head]) -> bool:
    """Tells a row of the table, however badly typed, from a note, which may hold a year or a page number."""
    first, *rest = line.cells.values()
    if _is_value(first) or any(_is_value(cell) and not cell.text.isdigit() for cell in rest):
        return True
    if sum(map(_is_value, rest)) > 1:
        return True
    if any(_is_value(line.cells[column]) for head in heads for column in head.keys if column in line.cells):
        return min(line.cells) in heads[0].others or not _WORD.search(first.text)
    return not _WORD.search(first.text) and any(re.search("[0-9]", cell.text) for cell in rest)


def _runs(numbers: Iterable[int]) -> str:
    """As in "1–3, 9"."""
    runs: list[list[int]] = []
    for number in sorted(set(numbers)):
        if runs and runs[-1][-1] == number - 1:
            runs[-1][1:] = [number]
        else:
            runs.append([number])
    return ", ".join("–".join(map(str, run)) for run in runs)
