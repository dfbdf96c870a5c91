"""Every bound on input size and effort. docs/limits.md states them for users."""

DIGITS = 100_000
"""Significant digits or decimals of one number."""

PRINTED_DIGITS = 1_000_000
"""Length of one number printed to fixed decimals."""

EXPRESSION_LENGTH = 200_000
EXPRESSION_DEPTH = 60

EXPONENT = 10_000
"""A literal power in an expression, and the power of ten in a typed number."""

NUMBER_BITS = 400_000
"""Numerator or denominator of an exact number that a user types or that typed numbers combine to."""

TERMS = 20_000_000
"""Term-by-term products in one multiplication of polynomials."""

EXTRA_BITS = 1 << 18
"""How far the working precision may rise beyond four times that of the digits asked for."""

CASES = 2_000
"""Branches of piecewise expressions in one proof."""
