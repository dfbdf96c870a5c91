"""What mechanics says: derivations, and the verdicts on formulas."""

from .proof import prove
from .verdicts import Proof, Verdict

__all__ = ["Proof", "Verdict", "prove"]
