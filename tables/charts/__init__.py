"""Charts. Users reach them through `tables.plot` and `ordinate plot`; importing this loads matplotlib."""

from .canvas import svg
from .figures import paper_figures, pettersson_figures

__all__ = ["paper_figures", "pettersson_figures", "svg"]
