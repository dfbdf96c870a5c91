"""A solved model."""

from __future__ import annotations

from .mechanics.analysis import Analysis
from .mechanics.structures import PlaneFrame, Structure


def analyse(structure: Structure) -> Analysis:
    """The structure in the hands of its solver. Refuses a mechanism."""
    if isinstance(structure, PlaneFrame):
        from .mechanics.frames.analysis import FrameAnalysis

        return FrameAnalysis(structure)
    from .mechanics.torsion.analysis import TorsionAnalysis

    return TorsionAnalysis(structure)
