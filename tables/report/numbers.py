"""Printed numbers and claims in the errata."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from ...derive.audit.engine import CheckedClaim
from ...derive.audit.numbers import CheckedNumber
from ..document import Bullets, Heading, Paragraph, Part
from ..model import Column, Table, from_rows
from .wording import percent, sentence

_CLAIMS = {"holds": "holds", "partly": "holds in part", "fails": "fails"}


def recomputed(title: str, numbers: Sequence[CheckedNumber]) -> Table:
    columns = [Column("Where", "text"), Column("What", "text")]
    columns += [*map(Column, ("Printed", "Computed", "Units", "Off, %")), Column("Verdict", "text")]
    rows = [
        (
            *(number.where, number.what, number.plain, f"{number.computed:f}", str(number.units)),
            percent(number.relative),
            "carried on" if number.carried else number.verdict,
        )
        for number in numbers
    ]
    return from_rows(title, columns, rows)


def unverifiable(numbers: Sequence[CheckedNumber]) -> Table:
    """One row for all the numbers of a place that cannot be checked for the same reason."""
    groups: dict[tuple[str, str], list[str]] = {}
    for number in numbers:
        named = f"{number.what} ({number.printed})" if number.printed else number.what
        groups.setdefault((number.where, number.reason), []).append(named)
    rows = [(where, "; ".join(names), reason) for (where, reason), names in groups.items()]
    return from_rows(
        "Unverifiable numbers", [Column(name, "text") for name in ("Where", "What", "Why")], rows
    )


def claim(checked: CheckedClaim) -> Iterator[Part]:
    yield Heading(4, f"Claim, {checked.where}: {_CLAIMS[checked.verdict]}")
    yield Paragraph(sentence(checked.statement))
    tests = [sentence(f"{'True' if true else 'False'}: {phrase}") for phrase, true in checked.tests.items()]
    yield Bullets([sentence(f"Measured: {checked.measured}"), *tests])
