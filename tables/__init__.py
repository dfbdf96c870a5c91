"""Coefficient tables and their renderers."""

from .accuracy import accuracy
from .coefficients import tabulate
from .comparison import compare
from .errata import errata
from .influence import envelope, influence
from .model import Table
from .results import results
from .worksheets import worksheet

__all__ = [
    "Table",
    "accuracy",
    "compare",
    "envelope",
    "errata",
    "influence",
    "results",
    "tabulate",
    "worksheet",
]
