"""L. C. Maugh on Vierendeel trusses and wind bents by successive approximations."""
