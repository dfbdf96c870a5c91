"""The phrases that the parts of the errata share."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Mapping
from decimal import Decimal
from fractions import Fraction

from ...formulas.record import Formula
from ...formulas.sources import Source
from ...formulas.values import point_text


def percent(share: Decimal | None) -> str | None:
    """A share as a percentage of two significant digits, or of three from 100 on, without the sign."""
    if share is None:
        return None
    if not share:
        return "0"
    rounded = Decimal(f"{100 * share:.{1 if share < 1 else 2}E}")
    return f"{rounded:f}" if -6 < rounded.adjusted() < 6 else f"{rounded:E}"


def counted(count: int, noun: str) -> str:
    return f"{count} {noun}{'s' * (count != 1)}"


def tally(verdicts: Iterable[str], words: Mapping[str, str]) -> str:
    """As in "3 proved, 1 wrong", in the order of `words`, which names each verdict."""
    counts = Counter(verdicts)
    return ", ".join(f"{counts[verdict]} {word}" for verdict, word in words.items() if counts[verdict])


def at(point: Mapping[str, Fraction] | None) -> str:
    return f" at {point_text(point)}" if point else ""


def place(formula: Formula) -> str:
    """Where its paper prints a formula."""
    return "; ".join(citation.where for citation in formula.citations) if formula.source else "not printed"


def surnames(source: Source) -> str:
    """ "Sakai" for "T. Sakai"."""
    return " ".join(word for word in source.author.split() if not word.endswith("."))


def sentence(text: str) -> str:
    return text if text.endswith((".", "?", "!")) else f"{text}."
