"""Double-double arithmetic: a number is the unevaluated sum of two floats, good for about 31 digits.

The sums and products are the error-free transformations of Knuth and Dekker. Each operation is written once,
here, as a routine without branches that any language can print.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from fractions import Fraction
from functools import cache
from inspect import signature
from typing import TypeAlias

from flint import arb, ctx, fmpq

from ..arithmetic import fraction
from .program import Block, Invoke, Name, Node, Number, Return, Routine, call, constant
from .schedule import Invocation, Output, scheduled

Pair: TypeAlias = tuple[Node, Node]
_DEFINITIONS: dict[str, Callable[..., Pair]] = {}


def _routine(define: Callable[..., Pair]) -> Callable[..., Pair]:
    """Make a function of pairs a routine: calling it then gives the results of an invocation."""
    _DEFINITIONS[name := f"_dd{define.__name__}"] = define

    def invoke(*pairs: Pair) -> Pair:
        invocation = Invocation(name, tuple(part for pair in pairs for part in pair))
        return Output(invocation, 0), Output(invocation, 1)

    return invoke


@cache
def _compiled(name: str) -> Routine:
    define = _DEFINITIONS[name]
    names = [(f"_{letter}h", f"_{letter}l") for letter in signature(define).parameters]
    steps, values = scheduled(define(*((Name(high), Name(low)) for high, low in names)))
    return Routine(name, tuple(part for pair in names for part in pair), Block(steps, Return(values)))


def routines(called: set[str]) -> tuple[Routine, ...]:
    """The named routines and those that they call, each after what it needs."""
    for name in reversed(_DEFINITIONS):
        if name in called:
            called = called | {
                step.routine for step in _compiled(name).body.steps if isinstance(step, Invoke)
            }
    return tuple(_compiled(name) for name in _DEFINITIONS if name in called)


def single(node: Node) -> Pair:
    return node, Number(0.0)


def _exactly(value: Fraction | int) -> Pair:
    high = constant(Fraction(value))
    return high, Number(float(value - Fraction(high.value)) if math.isfinite(high.value) else 0.0)


def _enclosed(number: Callable[[], arb]) -> Pair:
    with ctx.workprec(200):
        return _exactly(fraction(number().mid().fmpq()))


def _renormalised(high: Node, low: Node) -> Pair:
    total = high + low
    return total, low - (total - high)


def _two_sum(a: Node, b: Node) -> Pair:
    total = a + b
    part = total - a
    return total, (a - (total - part)) + (b - part)


def _halves(a: Node) -> Pair:
    spread = a * (2**27 + 1)
    high = spread - (spread - a)
    return high, a - high


def _negated(a: Pair) -> Pair:
    return -a[0], -a[1]


def _scaled(a: Pair, power_of_two: Node | float) -> Pair:
    return a[0] * power_of_two, a[1] * power_of_two


@_routine
def _add(a: Pair, b: Pair) -> Pair:
    (high, error), (low, rest) = _two_sum(a[0], b[0]), _two_sum(a[1], b[1])
    high, error = _renormalised(high, error + low)
    return _renormalised(high, error + rest)


@_routine
def _mul(a: Pair, b: Pair) -> Pair:
    product, (a1, a2), (b1, b2) = a[0] * b[0], _halves(a[0]), _halves(b[0])
    error = a1 * b1 - product + a1 * b2 + a2 * b1 + a2 * b2
    return _renormalised(product, error + (a[0] * b[1] + a[1] * b[0]))


@_routine
def _div(a: Pair, b: Pair) -> Pair:
    first = a[0] / b[0]
    return _renormalised(first, _add(a, _mul(b, single(-first)))[0] / b[0])


@_routine
def _sqrt(a: Pair) -> Pair:
    root = call("sqrt", a[0])
    rest = _add(a, _mul(single(root), single(-root)))[0]
    return _renormalised(root, rest / call("max", root * 2, 1e-300))


def _series(y: Pair, factorials: range, sign: int = 1) -> Pair:
    """The sum of (sign·y)^i / factorials[i]!."""
    terms = [_exactly(Fraction(sign**i, math.factorial(n))) for i, n in enumerate(factorials)]
    total = terms.pop()
    for term in reversed(terms):
        total = _add(_mul(total, y), term)
    return total


def _remainder(a: Pair, period: Pair) -> tuple[Node, Pair]:
    turns = call("floor", a[0] / period[0] + 0.5)
    return turns, _add(a, _mul(period, single(-turns)))


@_routine
def _expm1_near(a: Pair) -> Pair:
    """exp(a) - 1 for |a| up to ln(2)/2: a series for a/64, doubled six times."""
    small = _scaled(a, 1 / 64)
    result = _mul(small, _series(small, range(1, 12)))
    for _ in range(6):
        result = _mul(result, _add(result, _exactly(2)))
    return result


def _exponential(a: Pair) -> tuple[Node, Pair]:
    """A power of two and a rest, with exp(a) = power·(1 + rest). Beyond ±800 the result is 0 or infinite."""
    held = call("max", call("min", a[0], 800), -800), call("max", call("min", a[1], 1e-12), -1e-12)
    turns, rest = _remainder(held, _enclosed(arb.const_log2))
    return call("pow", 2, turns), _expm1_near(rest)


@_routine
def _exp(a: Pair) -> Pair:
    power, rest = _exponential(a)
    return _scaled(_add(rest, _exactly(1)), power)


@_routine
def _expm1(a: Pair) -> Pair:
    power, rest = _exponential(a)
    return _add(_scaled(rest, power), _two_sum(power, Number(-1.0)))


@_routine
def _log(a: Pair) -> Pair:
    """One Newton step from the float logarithm."""
    first = call("log", a[0])
    return _add(single(first), _add(_mul(a, _exp(single(-first))), _exactly(-1)))


@_routine
def _sin(a: Pair) -> Pair:
    """A series for a ninth of the angle less its half turns, tripled twice."""
    turns, rest = _remainder(a, _enclosed(arb.pi))
    small = _div(rest, _exactly(9))
    result = _mul(small, _series(_mul(small, small), range(1, 21, 2), -1))
    for _ in range(2):
        result = _mul(result, _add(_exactly(3), _scaled(_mul(result, result), -4)))
    return _scaled(result, call("pow", -1, turns))


class Doubled:
    """The arithmetic in which a Plan becomes invocations of the routines."""

    add, mul, div, sqrt = staticmethod(_add), staticmethod(_mul), staticmethod(_div), staticmethod(_sqrt)
    exp, sin, neg = staticmethod(_exp), staticmethod(_sin), staticmethod(_negated)

    def __init__(self) -> None:
        self.log, self._expm1 = cache(_log), cache(_expm1)

    def const(self, value: fmpq) -> Pair:
        return _exactly(fraction(value))

    def pi(self) -> Pair:
        return _enclosed(arb.pi)

    def sub(self, a: Pair, b: Pair) -> Pair:
        return _add(a, _negated(b))

    def abs(self, a: Pair) -> Pair:
        return _scaled(a, a[0] / call("max", call("abs", a[0]), 5e-324))

    def powi(self, a: Pair, exponent: int) -> Pair:
        result = a
        for bit in f"{exponent:b}"[1:]:
            result = _mul(result, result)
            result = _mul(result, a) if bit == "1" else result
        return result

    def pow(self, a: Pair, b: Pair) -> Pair:
        return _exp(_mul(b, self.log(a)))

    def sinh(self, a: Pair) -> Pair:
        return _scaled(self.sub(self._expm1(a), _expm1(_negated(a))), 0.5)

    def cosh(self, a: Pair) -> Pair:
        return _scaled(_add(_exp(a), _exp(_negated(a))), 0.5)

    def tanh(self, a: Pair) -> Pair:
        rest = _expm1((call("min", a[0], 40) * 2, a[1] * 2))
        return _div(rest, _add(rest, _exactly(2)))

    def cos(self, a: Pair) -> Pair:
        half = _sin(_scaled(a, 0.5))
        return _add(_exactly(1), _scaled(_mul(half, half), -2))

    def atan(self, a: Pair) -> Pair:
        first = single(call("atan", a[0]))
        sin, cos = _sin(first), self.cos(first)
        return _add(first, _div(self.sub(_mul(a, cos), sin), _add(cos, _mul(a, sin))))

    def asin(self, a: Pair) -> Pair:
        one = _exactly(1)
        return _scaled(self.atan(_div(a, _add(one, _sqrt(self.sub(one, _mul(a, a)))))), 2)
