"""One module a paper, whose FIGURES lists the figures that are redrawn from its formulas."""
