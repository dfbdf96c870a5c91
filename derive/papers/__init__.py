"""A derivation for each formula: one module or folder a paper."""
