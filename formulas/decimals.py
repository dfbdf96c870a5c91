"""Decimal arithmetic that does not depend on the context that the calling program has set."""

from collections.abc import Iterator
from contextlib import contextmanager
from decimal import (
    MAX_EMAX,
    MIN_EMIN,
    ROUND_HALF_EVEN,
    Context,
    DivisionByZero,
    InvalidOperation,
    Overflow,
    localcontext,
)


@contextmanager
def own_decimals(digits: int = 28) -> Iterator[None]:
    """For a block or, as a decorator, for a function: Python's default context, with the widest exponents."""
    traps = [InvalidOperation, DivisionByZero, Overflow]
    with localcontext(Context(digits, ROUND_HALF_EVEN, MIN_EMIN, MAX_EMAX, 1, 0, [], traps)):
        yield
