"""T. Sakai on parallel-chord Vierendeel trusses, and the project's extensions of his results."""
