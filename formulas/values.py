"""Numbers as users give them, made exact."""

from __future__ import annotations

import numbers
from collections.abc import Mapping
from decimal import Decimal
from fractions import Fraction

import sympy as sp
from flint import fmpz

from . import limits
from .errors import LimitError, OrdinateError, quoted


def exact(value: object, name: str) -> Fraction:
    """The number that was typed: "0.1", 0.1 and "1/10" all give 1/10. `name` is for the message."""
    if isinstance(value, numbers.Rational) and not isinstance(value, bool):
        number = Fraction(int(value.numerator), int(value.denominator))
        if max(number.numerator.bit_length(), number.denominator.bit_length()) > limits.NUMBER_BITS:
            raise LimitError(f"{name} is a number of over {limits.NUMBER_BITS:,} bits, which is too large")
        return number
    if isinstance(value, bool) or not isinstance(value, str | numbers.Real | Decimal | sp.Float):
        raise OrdinateError(f"{name} must be a number, not {quoted(value)}")
    from .reader import read

    try:
        result = read(str(value), ())
    except LimitError as error:
        raise LimitError(f"{name}: {error}") from None
    except OrdinateError:
        result = None
    if result is None or not result.is_Rational:
        raise OrdinateError(
            f"{name} must be a decimal or a fraction, such as 4.27 or 1/3, not {quoted(value)}"
        )
    return Fraction(result.p, result.q)


def text_of(number: Fraction) -> str:
    """A decimal if the number has one, else p/q. An exponent stands for many zeros. Nothing is rounded."""
    text = _in_full(number)
    if "/" not in text and (text.lstrip("-").startswith("0.000000") or text.endswith("0" * 12)):
        mantissa, _, exponent = f"{Decimal(text):E}".partition("E")
        return f"{mantissa.rstrip('0').rstrip('.')}E{exponent}"
    return text


def _in_full(number: Fraction) -> str:
    top, bottom = fmpz(number.numerator), fmpz(number.denominator)
    if bottom == 1:
        return str(top)
    places = number.denominator.bit_length()
    scaled, rest = divmod(abs(top) * fmpz(10) ** places, bottom)
    if rest:
        return f"{top}/{bottom}"
    digits = str(scaled).rjust(places + 1, "0")
    return f"{'-' if top < 0 else ''}{digits[:-places]}.{digits[-places:].rstrip('0')}"


def point_text(point: Mapping[str, Fraction]) -> str:
    """As in "n = 8, k = 0.5", with very long values cut short."""
    texts = {name: text_of(value) for name, value in point.items()}
    return ", ".join(
        f"{name} = {text if len(text) < 60 else text[:50] + '…'}" for name, text in texts.items()
    )
