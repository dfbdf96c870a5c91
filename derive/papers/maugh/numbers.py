"""The numbers and claims of the worked panels, and what the lost figures leave unchecked."""

import sympy as sp

from ....formulas.algebra.linear import solve_linear
from ...audit.sheet import Sheet, audits

R = sp.Rational
M, V = sp.symbols("M V")
_REDUNDANTS = sp.symbols("M_bc H_bc V_bc")
_PANEL = {"r": 1, "s": R(3, 2), "L": 12, "h1": 10, "h": 10, "tan_beta": 0, "M": M, "V": V}
_SECTION = {"K": R(3, 12**3), "A": R(10, 12**2)}
"""3 in³ and 10 in², in feet."""
_STRETCH = _SECTION["K"] / _SECTION["A"]
_TAPER = R(3, 5)
_WHERE = "Effect of change in length of chords"
_TWIN = {"bc": "ad", "cb": "da"}


def _rigid(sheet: Sheet, end: str, alpha: sp.Expr | int) -> sp.Expr:
    return sheet.formula(f"maugh.primary_{_TWIN[end]}", alpha=alpha, **_PANEL)


def _strained(sheet: Sheet, end: str, alpha: sp.Expr | int) -> sp.Expr:
    if alpha == 0:
        return sheet.formula(f"maugh.parallel_{end}", **_PANEL, **_SECTION)
    return sheet.formula(f"maugh.strained.M_{end}", alpha=alpha, k_bc=_STRETCH, k_ad=_STRETCH, **_PANEL)


@audits("maugh")
def worked_panels(sheet: Sheet) -> None:
    sheet.offered += [f"maugh.{start}" for start in ("primary_", "secondary_", "least_work_", "parallel_")]
    sheet.offered += [
        f"maugh.{start}" for start in ("D", "B", "C", "E", "F", "G", "drift", "wind_", "horizontal_")
    ]
    for alpha, end, by_eq_1, with_strain, effect in (
        (_TAPER, "bc", (".1306", "-2.612"), (".1332", "-2.589"), (".0026", ".023")),
        (_TAPER, "cb", (".0910", "-1.820"), (".0886", "-1.841"), ("-.0024", "-.021")),
        (0, "bc", ("", "-.3176"), (".0042", "-3.149"), (".0042", ".027")),
        (0, "cb", ("", "-2.824"), ("-.0042", "-2.851"), ("-.0042", "-.027")),
    ):
        where = f"{_WHERE}, {'α = 0.6' if alpha else 'α = 0'}"
        for load, plain, strained, change in zip((M, V), by_eq_1, with_strain, effect, strict=True):
            before, after = (route(sheet, end, alpha).diff(load) for route in (_rigid, _strained))
            what = f"factor on {load} in M_{end}"
            if plain:
                sheet.number(where, f"{what} by eq. (1)", plain, before, result=True)
            sheet.number(where, f"{what} by eq. ({4 if alpha else 5})", strained, after, result=True)
            sheet.number(where, f"change by chord strain of the {what}", change, after - before)


def _eq_4(sheet: Sheet) -> sp.Expr:
    """M_bc from the three printed equations, for the worked panel without its terms in A."""
    given = {**_PANEL, "alpha": _TAPER, "K": 0, "A": 1, **{x.name: x for x in _REDUNDANTS}}
    equations = [sheet.formula(f"maugh.4{letter}", as_printed=True, **given) for letter in "abc"]
    return solve_linear(equations, _REDUNDANTS)[_REDUNDANTS[0]]


def _factors(moment: sp.Expr) -> str:
    return f"{float(moment.diff(M)):.4f}·M {float(moment.diff(V)):+.3f}·V"


@audits("maugh")
def chord_strain_claims(sheet: Sheet) -> None:
    by_4, by_1 = _eq_4(sheet), _rigid(sheet, "bc", _TAPER)
    sheet.claim(
        _WHERE,
        "Without its terms in A, eq. (4) reduces to eq. (1).",
        f"For the worked panel, eq. (4) gives M_bc = {_factors(by_4)} and eq. (1) gives {_factors(by_1)}.",
        {"the same size": sp.expand(by_4**2 - by_1**2) == 0, "the same sign": sp.expand(by_4 - by_1) == 0},
    )
    effect = {
        (load, alpha): max(
            abs(float((_strained(sheet, end, alpha) - _rigid(sheet, end, alpha)).diff(load))) for end in _TWIN
        )
        for load in (M, V)
        for alpha in (0, _TAPER)
    }
    sheet.claim(
        _WHERE,
        "Chord strain matters more between parallel chords than between inclined ones.",
        f"In the worked panel it changes the factor on M by up to {effect[M, 0]:.4f} with parallel chords and "
        f"{effect[M, _TAPER]:.4f} with α = 0.6, and that on V by {effect[V, 0]:.4f} and {effect[V, _TAPER]:.4f}.",
        {f"larger in the factor on {load}": effect[load, 0] > effect[load, _TAPER] for load in (M, V)},
    )


@audits("maugh")
def lost_figures(sheet: Sheet) -> None:
    equations = sheet.formula("maugh.redundants", n=6) + 2
    sheet.number("Recent methods", "equations for six panels, with two of equilibrium", "20", equations)
    lost = "The spans and rigidities stood in Fig. 7, which is lost."
    sheet.unverifiable("Fig. 7a", "fixed-end moment of the top chord", lost, "12.0")
    sheet.unverifiable("Fig. 7a", "correction to each member at joint b", lost, "+6.0")
    sheet.number(
        "Fig. 7a", "moment carried over from +6.0", "+3.0", sheet.formula("maugh.carry_over", dM_ab=6)
    )
    sway = sheet.formula("maugh.grinter_sway_moment", E=1, K=1, Delta=R(-10, 6), l=1)
    sheet.number("Fig. 7b", "fixed-end moment over K, for Δ/l = 10/(6E)", "-10", sway)
    for trial, ratios in (("first", ("11.28", "12.33", "2.12")), ("second", ("9.72", "9.30", "9.45"))):
        for panel, ratio in enumerate(ratios, 1):
            sheet.unverifiable("Fig. 7b", f"ratio of moments in panel {panel}, {trial} trial", lost, ratio)
    for panel, moment in ((1, "-3.0"), (3, "+8.4")):
        sheet.unverifiable("Fig. 7b", f"corrective moment in panel {panel}", lost, moment)
    sheet.unverifiable(
        "Fig. 10", "moments of the Kinzua viaduct", "Data and results stood in the lost figure."
    )
