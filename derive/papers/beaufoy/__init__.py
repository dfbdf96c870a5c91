"""Beaufoy's formulas from flexibility integrals and the column analogy, and his numbers recomputed."""
