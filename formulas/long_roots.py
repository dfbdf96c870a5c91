"""A mend for sympy's roots of long integers, such as sqrt(3·n²) with n beyond 10^308.

With FLINT installed, sympy's search for perfect powers passes FLINT's integers to `math.log`, which
overflows. Any product of roots can reach that search, so it is given Python's integers; no value changes.
"""

from __future__ import annotations

from sympy.external.gmpy import iroot
from sympy.ntheory import factor_


def _plain_iroot(number: int, order: int) -> tuple[int, bool]:
    root, exact = iroot(number, order)
    return int(root), exact


def mend_sympy() -> None:
    factor_.iroot = _plain_iroot
