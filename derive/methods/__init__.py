"""The papers' hand procedures, built on the catalogue's formulas and never on the exact solver."""
