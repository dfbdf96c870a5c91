"""Coefficient tables and their renderers."""

from .coefficients import tabulate
from .model import Table

__all__ = ["Table", "tabulate"]
