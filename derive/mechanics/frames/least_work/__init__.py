"""Least work: a second route to the results of a frame, which shares no mechanics with slope-deflection."""

from .results import LeastWork

__all__ = ["LeastWork"]
