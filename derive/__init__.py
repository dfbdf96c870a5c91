"""What mechanics says: derivations, and the verdicts on formulas."""

from typing import TYPE_CHECKING

from .audit.engine import audit
from .claims import check
from .influence.line import influence
from .loading import load
from .mechanics.models import Frame, TorsionBeam, girder
from .proof import prove
from .sections import i_section
from .solution import Solution, solve
from .verdicts import Proof, Verdict
from .working import Working, apply

if TYPE_CHECKING:
    from .floats import factor

__all__ = [
    "Frame",
    "Proof",
    "Solution",
    "TorsionBeam",
    "Verdict",
    "Working",
    "apply",
    "audit",
    "check",
    "factor",
    "girder",
    "i_section",
    "influence",
    "load",
    "prove",
    "solve",
]


def __getattr__(name: str) -> object:
    """The float64 route loads numpy and scipy, so it waits until it is asked for."""
    if name == "factor":
        from .floats import factor

        return factor
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
