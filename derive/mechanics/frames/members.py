"""One member: what its loads amount to, and the values along it.

s runs from the first node. "Across" is along the normal to its left, which is upward for a member that
runs to the right. The loads enter only through their moments ∫ p·s^j ds, in which a clockwise couple C at
s = a counts as -C·j·a^(j-1).
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from math import comb, factorial

import sympy as sp

from ..structures import ZERO, Member, MemberLoad, PointLoad


@dataclass(frozen=True)
class Resultants:
    """∫ p·s^j ds for j = 0 to 3 across the member, and for j = 0 and 1 along it."""

    across: tuple[sp.Expr, ...] = (ZERO,) * 4
    along: tuple[sp.Expr, ...] = (ZERO,) * 2

    def integral(self, order: int, x: sp.Expr, axial: bool = False) -> sp.Expr:
        """∫ p·(x - s)^order / order! ds: the load integrated order + 1 times, up to x."""
        moments = self.along if axial else self.across
        terms = (comb(order, j) * (-1) ** j * moments[j] * x ** (order - j) for j in range(order + 1))
        return sp.Add(*terms) / factorial(order)


def resultants(
    member: Member,
    loads: Iterable[MemberLoad],
    x: sp.Expr = ZERO,
    passed: Callable[[sp.Expr], bool] = lambda _: True,
) -> Resultants:
    """Of the loads between the first node and a section at x. `passed` says whether a position lies there."""
    fx, fy, couples = [ZERO] * 4, [ZERO] * 4, [ZERO] * 4
    for load in loads:
        if isinstance(load, PointLoad):
            if passed(load.at):
                for j in range(4):
                    fx[j] += load.Fx * load.at**j
                    fy[j] += load.Fy * load.at**j
                    couples[j] -= load.M * j * load.at ** max(j - 1, 0)
        elif passed(load.start):
            a, b = load.start, load.end if passed(load.end) else x
            for totals, (first, last) in ((fx, load.wx), (fy, load.wy)):
                slope = (last - first) / (load.end - a)
                for j in range(4):
                    for power, size in ((j + 1, first - slope * a), (j + 2, slope)):
                        totals[j] += size * (b**power - a**power) / power
    cos, sin = member.dx / member.length, member.dy / member.length
    return Resultants(
        tuple(fy[j] * cos - fx[j] * sin + couples[j] for j in range(4)),
        tuple(fx[j] * cos + fy[j] * sin for j in range(2)),
    )


def fixed_end_moments(member: Member, loads: Resultants) -> tuple[sp.Expr, sp.Expr]:
    """∫ p·s·(L - s)²/L² ds and -∫ p·s²·(L - s)/L² ds."""
    _, m1, m2, m3 = loads.across
    length = member.length
    return m1 - 2 * m2 / length + m3 / length**2, m3 / length**2 - m2 / length


def joint_shares(member: Member, loads: Resultants) -> tuple[tuple[sp.Expr, sp.Expr], ...]:
    """The global forces that the loads put on the two joints, shared by the lever rule."""
    length = member.length
    cos, sin = member.dx / length, member.dy / length
    far = loads.along[1] / length, loads.across[1] / length
    near = loads.along[0] - far[0], loads.across[0] - far[1]
    return tuple((along * cos - across * sin, along * sin + across * cos) for along, across in (near, far))


@dataclass(frozen=True)
class State:
    """A member's end moments, its mean tension over its length, and the movement of its first end."""

    member: Member
    moments: tuple[sp.Expr, sp.Expr]
    tension: sp.Expr
    ux: sp.Expr
    uy: sp.Expr
    rot: sp.Expr
    loads: Resultants

    def at(self, kind: str, x: sp.Expr, passed: Resultants) -> sp.Expr:
        """A value at x, given the loads up to there. M acts clockwise on the part beyond x."""
        member, length, moment = self.member, self.member.length, self.moments[0]
        shear = -(sp.Add(*self.moments) + self.loads.integral(1, length)) / length
        force = self.tension * length + self.loads.integral(1, length, axial=True) / length
        if kind == "N":
            return force - passed.integral(0, x, axial=True)
        if kind == "Q":
            return shear + passed.integral(0, x)
        if kind == "M":
            return moment + shear * x + passed.integral(1, x)
        if kind == "rot":
            return self.rot - (moment * x + shear * x**2 / 2 + passed.integral(2, x)) / member.EI
        across = -self.rot * x + (moment * x**2 / 2 + shear * x**3 / 6 + passed.integral(3, x)) / member.EI
        along = ZERO if member.EA is None else (force * x - passed.integral(1, x, axial=True)) / member.EA
        if kind == "ux":
            return self.ux + (along * member.dx - across * member.dy) / length
        return self.uy + (along * member.dy + across * member.dx) / length
