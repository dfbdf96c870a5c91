"""Continuous thin-walled beams in warping torsion."""
