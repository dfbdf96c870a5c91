"""Mends for sympy's handling of long integers, as in sqrt(3·n²) with n beyond 10^308.

With FLINT installed, sympy's search for perfect powers passes FLINT's integers to `math.log`, which
overflows. Any product of roots can reach that search, so it is given Python's integers; no value changes.

Asked for an integer's sign, sympy tries related facts in random order, and one of them is whether it is
prime. That takes minutes for the longest, so for those the answer is "unknown".
"""

from __future__ import annotations

from sympy import Integer
from sympy.external.gmpy import iroot
from sympy.ntheory import factor_, isprime


def _plain_iroot(number: int, order: int) -> tuple[int, bool]:
    root, exact = iroot(number, order)
    return int(root), exact


def _is_prime_if_short(number: Integer) -> bool | None:
    return isprime(number.p) if number.p.bit_length() <= 2048 else None


def _is_composite_if_short(number: Integer) -> bool | None:
    prime = _is_prime_if_short(number)
    return None if prime is None else number.p > 1 and not prime


def mend_sympy() -> None:
    Integer._prop_handler["composite"] = _is_composite_if_short
    Integer._prop_handler["prime"] = _is_prime_if_short
    factor_.iroot = _plain_iroot
