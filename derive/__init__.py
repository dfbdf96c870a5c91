"""What mechanics says: derivations, and the verdicts on formulas."""

from .mechanics.models import Frame, TorsionBeam, girder, load
from .proof import prove
from .verdicts import Proof, Verdict

__all__ = ["Frame", "Proof", "TorsionBeam", "Verdict", "girder", "load", "prove"]
