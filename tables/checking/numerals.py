"""Numbers as they are printed and typed, with the place of their last digit."""

from __future__ import annotations

import re
from collections.abc import Iterable
from dataclasses import dataclass
from decimal import MAX_EMAX, MAX_PREC, MIN_EMIN, Context, Decimal
from fractions import Fraction
from functools import lru_cache

from ...formulas import limits
from ...formulas.errors import OrdinateError, quoted

EXACT = Context(prec=MAX_PREC, Emax=MAX_EMAX, Emin=MIN_EMIN)
MARKS = {"point": ".", ".": ".", "comma": ",", ",": ","}

_PLAIN = str.maketrans(
    dict.fromkeys("−–—‐‑‒―﹣", "-")
    | dict.fromkeys("·⋅∙•", "·")
    | dict.fromkeys("\u00ad\u200b\u200e\u200f\u2060\ufeff", "")
    | {"’": "'", "⁄": "/"}
    | {chr(0xFEE0 + code): chr(code) for code in range(0x21, 0x7F)}  # full-width forms
)
_RAISED = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻", "0123456789+-")
_NUMBER = re.compile(
    r"(?P<sign>[-+]?) ?(?P<body>[0-9.,·][0-9.,·' ]*?)"
    r"(?: ?[eEdD](?P<e>[-+]?[0-9]{1,17})"
    r"| ?[×xX*·] ?10(?:(?:\^|\*\*)[({]?(?P<power>[-+]?[0-9]{1,17})[)}]?|(?P<raised>[⁺⁻-]?[⁰¹²³⁴⁵⁶⁷⁸⁹]{1,17})))?"
    r"(?P<percent> ?%)?"
)
_FRACTION = re.compile(r"([-+]?[0-9]{1,4000}) ?/ ?(0*[1-9][0-9]{0,4000})")
_WHOLE = re.compile(r"[0-9]*|[1-9][0-9]{0,2}([.,' ])[0-9]{3}(?:\1[0-9]{3})*|[1-9][0-9]{0,4}(?: [0-9]{5})+")
_DECIMALS = re.compile(r"[0-9]*|(?:[0-9]{2,} )+[0-9]+")
_EMPTY = re.compile(r"[-.…·]*|n/?a", re.IGNORECASE)


@dataclass(frozen=True)
class Numeral:
    """A decimal keeps its trailing zeros. `form` is "whole", "fixed", "exponent", "bound" (0E-n) or "fraction"."""

    value: Decimal | Fraction
    form: str

    def __str__(self) -> str:
        return f"{self.value:f}" if self.form in ("whole", "fixed") else str(self.value)


def cleaned(text: str) -> str:
    """A cell without the marks that keep a spreadsheet from converting it, and with one kind of space and dash."""
    text = " ".join((text if text.isascii() else text.translate(_PLAIN)).split())
    if text.startswith('="') and text.endswith('"'):
        text = text[2:-1]
    return text.removeprefix("'").strip()


def is_empty(text: str) -> bool:
    return bool(_EMPTY.fullmatch(text))


@lru_cache(maxsize=4096)
def readings(text: str) -> dict[str, Numeral]:
    """What a cleaned cell means under each decimal mark with which it can be read."""
    if fraction := _FRACTION.fullmatch(text):
        return dict.fromkeys(".,", Numeral(Fraction(int(fraction[1]), int(fraction[2])), "fraction"))
    match = _NUMBER.fullmatch(text) if len(text) <= 2 * limits.DIGITS else None
    if not match:
        return {}
    power = match["e"] or match["power"] or (match["raised"] or "").translate(_RAISED)
    shift = int(power or 0) - 2 * bool(match["percent"])
    found = {}
    for mark in ".,":
        whole, marked, decimals = match["body"].replace("·", mark).partition(mark)
        if (whole or decimals) and _WHOLE.fullmatch(whole) and _DECIMALS.fullmatch(decimals):
            digits = f"{re.sub('[^0-9]', '', whole)}.{decimals.replace(' ', '')}"
            form = "exponent" if power else "fixed" if decimals or shift else "whole"
            if whole == "0" and not marked and power and shift < 0:
                form = "bound"
            found[mark] = Numeral(Decimal(f"{match['sign']}{digits}E{shift}"), form)
    return found


def is_number(text: str) -> bool:
    return bool(readings(text))


def marks_shown(texts: Iterable[str]) -> set[str]:
    """The decimal marks of those numbers that can be read in only one way."""
    return {next(iter(found)) for found in map(readings, texts) if len(found) == 1}


@dataclass(frozen=True)
class Notation:
    """The decimal mark that the user `stated`, those that the file `shows`, and the `usual` one of its kind."""

    stated: str | None
    shows: set[str]
    usual: str | None

    def read(self, text: str, where: str) -> Numeral | None:
        found = readings(text)
        if self.stated:
            return found.get(self.stated)
        if len(found) < 2 or found["."] == found[","]:
            return next(iter(found.values()), None)
        if len(self.shows) == 1:
            return found[next(iter(self.shows))]
        if not self.shows and self.usual and self.usual in text:
            return found[self.usual]
        raise OrdinateError(
            f"{where}: {quoted(text)} is {found['.']} with a decimal point and {found[',']} with a decimal comma; "
            "say which with --decimal point or --decimal comma"
        )
