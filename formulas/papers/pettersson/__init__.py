"""O. Pettersson on continuous I beams in warping torsion."""
