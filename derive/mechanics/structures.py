"""Structures as the solvers read them: whole, checked and immutable.

Every value is an exact sympy expression in the symbols of the `scope`. x runs right and y up; moments and
rotations are clockwise. `name` is the model's file or title, for messages and for the ids of results.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import Literal, NamedTuple, TypeAlias

import sympy as sp

from .scope import Scope

ZERO = sp.S.Zero
DIRECTIONS = ("x", "y", "rot")


class Member(NamedTuple):
    """A straight, uniform member. (dx, dy) leads from `first` to `second`; without `EA` it is inextensible."""

    first: str
    second: str
    dx: sp.Expr
    dy: sp.Expr
    length: sp.Expr
    EK: sp.Expr
    EA: sp.Expr | None = None
    hinges: frozenset[str] = frozenset()

    @property
    def name(self) -> str:
        return f"{self.first}-{self.second}"

    @property
    def EI(self) -> sp.Expr:
        return self.EK * self.length


@dataclass(frozen=True)
class Restraint:
    """One direction of a support: rigid, or a positive `spring`. `settlement` moves the ground under it."""

    spring: sp.Expr | None = None
    settlement: sp.Expr = ZERO


@dataclass(frozen=True)
class NodeLoad:
    node: str
    Fx: sp.Expr = ZERO
    Fy: sp.Expr = ZERO
    M: sp.Expr = ZERO


@dataclass(frozen=True)
class PointLoad:
    """`member` is a key of `PlaneFrame.members`, and `at` the distance from its first node."""

    member: str
    at: sp.Expr
    Fx: sp.Expr = ZERO
    Fy: sp.Expr = ZERO
    M: sp.Expr = ZERO


@dataclass(frozen=True)
class LineLoad:
    """Global components per length of member, at `start` and at `end` (start < end), linear between."""

    member: str
    start: sp.Expr
    end: sp.Expr
    wx: tuple[sp.Expr, sp.Expr] = (ZERO, ZERO)
    wy: tuple[sp.Expr, sp.Expr] = (ZERO, ZERO)


MemberLoad: TypeAlias = PointLoad | LineLoad


@dataclass(frozen=True)
class Chords:
    """The joints of a girder's chords, left to right. At a triangular end both have the same node."""

    top: tuple[str, ...]
    bottom: tuple[str, ...]

    @cached_property
    def moments(self) -> tuple[str, ...]:
        """The names of the end moments, from left to right, first of the top chord."""
        panels = (*pairwise(self.top), *pairwise(self.bottom))
        return tuple([name for a, b in panels for name in (f"M.{a}-{b}", f"M.{b}-{a}")])


@dataclass(frozen=True, eq=False)
class PlaneFrame:
    """`members` is keyed by `Member.name`, and each support by some of DIRECTIONS.

    `chords` is set for a model written as a girder. `synonyms` maps a further name of a node to its key:
    the upper joint's name at a triangular end.
    """

    name: str
    scope: Scope
    nodes: Mapping[str, tuple[sp.Expr, sp.Expr]]
    members: Mapping[str, Member]
    supports: Mapping[str, Mapping[str, Restraint]]
    loads: tuple[NodeLoad | MemberLoad, ...] = ()
    chords: Chords | None = None
    synonyms: Mapping[str, str] | None = None

    @cached_property
    def member_loads(self) -> Mapping[str, Sequence[MemberLoad]]:
        """The loads of each member that has any."""
        found: dict[str, list[MemberLoad]] = {}
        for load in self.loads:
            if not isinstance(load, NodeLoad):
                found.setdefault(load.member, []).append(load)
        return found


@dataclass(frozen=True)
class Span:
    """GJ may be zero; ECw is positive."""

    length: sp.Expr
    GJ: sp.Expr
    ECw: sp.Expr
    flange_distance: sp.Expr | None = None


@dataclass(frozen=True)
class PointTorque:
    """`at` is measured from the left end of span number `span` (from 0), and may be either end of it."""

    span: int
    at: sp.Expr
    T: sp.Expr


@dataclass(frozen=True)
class SpreadTorque:
    """A uniform torque within one span, with positions from that span's left end."""

    span: int
    start: sp.Expr
    end: sp.Expr
    t: sp.Expr


End: TypeAlias = Literal["hinged", "fixed", "free"]


@dataclass(frozen=True, eq=False)
class ContinuousBeam:
    """A thin-walled beam in warping torsion. Its inner supports hold twist."""

    name: str
    scope: Scope
    spans: tuple[Span, ...]
    ends: tuple[End, End]
    torques: tuple[PointTorque | SpreadTorque, ...] = ()


Structure: TypeAlias = PlaneFrame | ContinuousBeam
