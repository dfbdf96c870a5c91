"""Charts. Users reach them through `tables.plot` and `ordinate plot`; importing this loads matplotlib."""

from .canvas import svg
from .figures import paper_figures

__all__ = ["paper_figures", "svg"]
