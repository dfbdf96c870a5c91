"""The uniform Vierendeel girder: exact values under full load, and influence ordinates."""

from collections.abc import Iterator

from ...coefficients import tabulate
from ...document import Heading, Paragraph, Part
from ...model import Table, from_rows
from ..figures import curves

_FIRST = {"M_l": 1, "M_r": 1, "M_v": 0, "N": 1, "y": 1}
"""The first m of each quantity: panels count from 1 and posts from 0, and joint 0 does not sink."""


def tables() -> Iterator[Part]:
    yield Heading(2, "Exact values under full load")
    yield Paragraph(
        "For girders of 2 to 12 panels, with posts half as stiff as the chords, as stiff, and twice as stiff. "
        "The girder is symmetrical, so the tables stop at its middle."
    )
    for name, first in _FIRST.items():
        for k in ("0.5", "1", "2"):
            table = tabulate(f"sakai.exact.{name}", k=k, n="2:12:1", m=range(first, 7), decimals=4)
            yield _to_the_middle(table, of_panels=name in ("M_l", "M_r", "N"))
    yield Heading(2, "Influence ordinates")
    yield Paragraph("For posts as stiff as the chords. The load stands at joint j.")
    for name, first in _FIRST.items():
        for n in (4, 6, 8, 10):
            axes = {"n": n, "k": 1, "m": range(first, n // 2 + 1), "j": range(1, n)}
            yield tabulate(f"sakai.influence.{name}", axes, decimals=4)


def charts() -> Iterator[Part]:
    yield curves("sakai.exact.M_l", "m", n=10, m="1:10:1", k="0.25,1,4")
    yield curves("sakai.influence.M_l", "j", n=10, k=1, m="1,3,5", j="0:10:1")
    yield curves("sakai.influence.M_v", "j", n=10, k=1, m="0,2,4", j="0:10:1")


def _to_the_middle(table: Table, of_panels: bool) -> Table:
    rows = [row for row in table if 2 * int(row[2] or 0) <= int(row[1] or 0) + of_panels]
    return from_rows(table.title, table.columns, rows, caption=table.caption, formulas=table.formulas)
