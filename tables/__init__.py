"""Coefficient tables and their renderers."""

from .coefficients import tabulate
from .errata import errata
from .influence import envelope, influence
from .model import Table
from .results import results

__all__ = ["Table", "envelope", "errata", "influence", "results", "tabulate"]
