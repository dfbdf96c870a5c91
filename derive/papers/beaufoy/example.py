"""The paper's four-panel girder in exact arithmetic: by his own steps, and by the solver.

Feet and kips. The top joints are A, C, E, G, I (U0 to U4), and the bottom ones B, D, F, H, J (L0 to L4).
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import cache, reduce
from typing import NamedTuple

import sympy as sp

from ...audit.sheet import Sheet
from ...mechanics.analysis import Quantity
from ...mechanics.frames.analysis import FrameAnalysis
from ...mechanics.models import Frame, girder
from ...mechanics.structures import PlaneFrame
from .areas import SYSTEM, Area

PANEL, DEPTH = sp.Integer(24), sp.Integer(12)
TOP_EI, BOTTOM_EI, POST_EI = 15, 12, (9, 6, 4, 6, 9)
POINT_LOAD, SPREAD_LOAD = 4, 8
"""At the middle of CE, and over EG. That the second is spread evenly is a fit to Fig. 9, not a reading."""
LEFT_REACTION = (POINT_LOAD * sp.Rational(5, 2) + SPREAD_LOAD * sp.Rational(3, 2)) / 4
RIGHT_REACTION = POINT_LOAD + SPREAD_LOAD - LEFT_REACTION
BEAM_MOMENTS = (
    sp.S.Zero,
    LEFT_REACTION * PANEL,
    LEFT_REACTION * 2 * PANEL - POINT_LOAD * PANEL / 2,
    RIGHT_REACTION * PANEL,
    sp.S.Zero,
)
"""The sagging moment of the whole girder at each post."""
INERTIAS = ("x", "y", "xy")


def formula(name: str, /, **values: object) -> sp.Expr:
    return Sheet().formula(name, as_printed=False, **values)


def constants(area: Area) -> dict[str, sp.Expr]:
    return dict(zip(map(str, SYSTEM), area, strict=True))


def member(x: sp.Expr, y: sp.Expr, dx: sp.Expr | int, dy: sp.Expr | int, EI: int) -> Area:
    """A straight member with its midpoint at (x, y)."""
    S = formula("beaufoy.member_area", dx=dx, dy=dy, EI=EI)
    return Area(S, x, y, *(formula(f"beaufoy.member_inertia_{a}", S=S, dx=dx, dy=dy) for a in INERTIAS))


def joined(first: Area, second: Area) -> Area:
    def about(x: sp.Expr | int, y: sp.Expr | int) -> dict[str, sp.Expr]:
        return {
            f"{stem}{index}": value
            for index, part in enumerate((first, second), 1)
            for stem, value in zip(
                ("S_", "x_", "y_", "I_x", "I_y", "I_xy"),
                part._replace(x=part.x - x, y=part.y - y),
                strict=True,
            )
        }

    S, x, y = (formula(f"beaufoy.1{letter}", **about(0, 0)) for letter in "abc")
    return Area(S, x, y, *(formula(f"beaufoy.1{letter}", **about(x, y)) for letter in "def"))


# Coordinates run from a panel's top left joint.
TOP = (PANEL / 2, sp.S.Zero, PANEL, 0, TOP_EI)
BOTTOM = (PANEL / 2, -DEPTH, PANEL, 0, BOTTOM_EI)


def post(index: int) -> Area:
    return member(sp.S.Zero, -DEPTH / 2, 0, DEPTH, POST_EI[index])


class Stage(NamedTuple):
    """Steps 1 and 2 for all that lies to the right of a post, and then with that post added."""

    partial: Area
    factors: dict[str, sp.Expr]
    post_factors: dict[str, sp.Expr]
    closed: dict[str, sp.Expr]
    virtual: Area


def virtual(index: int) -> Area:
    """The system that stands for a post and everything to its right."""
    return post(index) if index == len(POST_EI) - 1 else stage(index).virtual


@cache
def stage(index: int) -> Stage:
    partial = reduce(joined, (member(*TOP), virtual(index + 1)._replace(x=PANEL), member(*BOTTOM)))
    names = ("m_phi", "h_phi", "h_Delta")
    factors = {
        n: formula(f"beaufoy.stiffness_{n}", **constants(partial)) for n in (*names, "v_phi", "v_Delta")
    }
    own = {n: formula(f"beaufoy.upright_{n}", **constants(post(index))) for n in names}
    closed = {n[0].upper() + n[1:]: factors[n] + own[n] for n in names}
    cells = (formula(f"beaufoy.table.{row}.4", **closed) for row in ("S", "x", "y", "Ix", "Iy", "Ixy"))
    return Stage(partial, factors, own, closed, Area(*cells))


def equivalent_panel(index: int) -> Area:
    """Step 3, for the panel to the right of a post. The girder's symmetry gives the system on the left."""
    return joined(virtual(len(POST_EI) - 1 - index), stage(index).partial)


class Primary(NamedTuple):
    """Step 5 for panel II. `loads` are those on CE, DF and EF, and `moments` those at C, D, E and F."""

    statical_ce: sp.Expr
    statical_f: sp.Expr
    statical_centre: sp.Expr
    loads: tuple[sp.Expr, ...]
    column: dict[str, sp.Expr]
    redundants: dict[str, sp.Expr]
    moments: dict[str, sp.Expr]


@cache
def primary() -> Primary:
    """The statical state is his: CE spans simply, and DF and EF carry the shear, with no moment at D or E."""
    panel, right, top, bottom = equivalent_panel(1), virtual(2), member(*TOP), member(*BOTTOM)
    peak, at_f = POINT_LOAD * PANEL / 4, BEAM_MOMENTS[1] - BEAM_MOMENTS[2]
    at_centre = -at_f * right.y / DEPTH
    loads = (top.S * peak / 2, bottom.S * at_f / 2, formula("beaufoy.6", M_e=at_centre, S_e=right.S))
    on_ef = {
        "P_e": loads[2],
        "x_e": PANEL - panel.x,
        "y_e": right.y - panel.y,
        "H_e": -at_f / DEPTH,
        "I_xe": right.I_x,
    }
    column = constants(panel) | {
        "P": sum(loads),
        "M_x": loads[0] * -panel.y + loads[1] * (-DEPTH - panel.y) + formula("beaufoy.7", **on_ef),
        "M_y": loads[0] * (PANEL / 2 - panel.x)
        + loads[1] * (2 * PANEL / 3 - panel.x)
        + formula("beaufoy.8", **on_ef),
    }
    kinds = {"M": "moment", "H": "horizontal", "V": "vertical"}
    redundants = {name: formula(f"beaufoy.redundant_{kind}", **column) for name, kind in kinds.items()}
    corners = {"C": (0, 0, 0), "D": (0, -DEPTH, 0), "E": (PANEL, 0, 0), "F": (PANEL, -DEPTH, at_f)}
    moments = {
        joint: statical - formula("beaufoy.flexure", x=x - panel.x, y=y - panel.y, **column)
        for joint, (x, y, statical) in corners.items()
    }
    return Primary(peak, at_f, at_centre, loads, column, redundants, moments)


def movement(system: Area, m_C: sp.Expr, h: sp.Expr) -> tuple[sp.Expr, sp.Expr, sp.Expr]:
    """The moment at an upright system's elastic centre, and then φ and Δ, under forces at its top."""
    given = constants(system) | {"h": h, "v": 0}
    m = formula("beaufoy.moment_at_centre", m_C=m_C, **given)
    phi = formula("beaufoy.5a", m=m, **given)
    return m, phi, formula("beaufoy.5b", phi=phi, **given)


def movement_of_ef() -> tuple[sp.Expr, sp.Expr, sp.Expr]:
    moments = primary().moments
    return movement(virtual(2), moments["E"], (moments["F"] - moments["E"]) / DEPTH)


def induced(phi: sp.Expr, Delta: sp.Expr) -> Iterator[sp.Expr]:
    """Step 6: the sagging moments at both ends of EG and then of GI, for a movement of E relative to F."""
    for index in (2, 3):
        k = stage(index).factors
        near = k["m_phi"] * phi + k["h_phi"] * Delta
        far = near + (k["v_phi"] * phi + k["v_Delta"] * Delta) * PANEL
        yield from (near, far)
        _, phi, Delta = movement(virtual(index + 1), far, k["h_phi"] * phi + k["h_Delta"] * Delta)


def _unloaded() -> Frame:
    return girder([PANEL] * 4, top=DEPTH, bottom=0, top_EI=TOP_EI, bottom_EI=BOTTOM_EI, post_EI=POST_EI)


def _end_moments(model: Frame) -> Callable[[str], sp.Expr]:
    structure = model._structure()
    assert isinstance(structure, PlaneFrame)
    analysis = FrameAnalysis(structure)
    return lambda end: analysis.closed_form(analysis.value(Quantity.of(f"M.{end}")).expr)


@cache
def solved() -> Callable[[str], sp.Expr]:
    """The solver's clockwise moment at a member's end, such as "U0-U1", under all the loads."""
    model = _unloaded().load("U1-U2", at=PANEL / 2, Fy=-POINT_LOAD)
    return _end_moments(model.load("U2-U3", wy=-SPREAD_LOAD / PANEL))


@cache
def solved_for_panel_ii() -> Callable[[str], sp.Expr]:
    """Likewise, under the load on panel II and its conjugate forces alone."""
    left, right = BEAM_MOMENTS[1] / DEPTH, BEAM_MOMENTS[2] / DEPTH
    model = _unloaded().load("U1-U2", at=PANEL / 2, Fy=-POINT_LOAD)
    model.load("U1", Fx=left).load("L1", Fx=-left, Fy=LEFT_REACTION)
    return _end_moments(model.load("U2", Fx=-right).load("L2", Fx=right, Fy=POINT_LOAD - LEFT_REACTION))
