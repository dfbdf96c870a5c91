"""Derivations for Pettersson's I beam in warping torsion."""
