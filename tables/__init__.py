"""Coefficient tables and their renderers."""

from .accuracy import accuracy
from .checking.check import check_table
from .coefficients import tabulate
from .comparison import compare
from .descriptions import load
from .errata import errata
from .handbook import handbook
from .influence import envelope, influence
from .model import Table
from .plotting import plot
from .results import results
from .worksheets import worksheet

__all__ = [
    "Table",
    "accuracy",
    "check_table",
    "compare",
    "envelope",
    "errata",
    "handbook",
    "influence",
    "load",
    "plot",
    "results",
    "tabulate",
    "worksheet",
]
