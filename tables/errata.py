"""The errata of the papers as a document. `report` holds its parts."""

from __future__ import annotations

from typing import TYPE_CHECKING

from ..formulas.decimals import own_decimals
from .document import Document

if TYPE_CHECKING:
    from ..derive.audit.engine import Audit


@own_decimals()
def errata(source: str | Audit | None = None, *, full: bool = False) -> Document:
    """The report of an audit, of the paper with this key, or of all the papers.

    It lists what is not in order and counts the rest; with `full` it lists everything.
    """
    from ..derive.audit.engine import Audit, audit
    from .report.outline import outline

    return Document(tuple(outline(source if isinstance(source, Audit) else audit(source), full)))
