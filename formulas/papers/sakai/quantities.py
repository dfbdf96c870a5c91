"""The eight results of a girder, shared by the exact, influence and practical formulas."""

from collections.abc import Sequence
from dataclasses import dataclass

import sympy as sp

from ...dimensions import FORCE, LENGTH, MOMENT, STRESS
from ...record import Formula
from ...sources import OWN
from ...variables import Declared, abbreviation, symbol
from .notation import BENDING_ONLY, SAKAI, UNIFORM_GIRDER, E, K, P, h, k, lam, m, n

r = abbreviation(
    "r", 1 + 3 * k - sp.sqrt(9 * k**2 + 6 * k), "share of a disturbance that reaches the next joint"
)

phi = symbol("phi", "2E times the rotation of joint m", STRESS, latex=r"\varphi_m")
psi = symbol("psi", "−6E times the rotation of the chord line in panel m", STRESS, latex=r"\psi_m")
M_l = symbol("M_l", "moment at the left end of the upper chord in panel m", MOMENT, latex="M_{m,l}")
M_r = symbol("M_r", "moment at the right end of the upper chord in panel m", MOMENT, latex="M_{m,r}")
M_v = symbol("M_v", "moment at the upper end of post m", MOMENT, latex="M_{m,v}")
N = symbol("N", "compression in the upper chord of panel m", FORCE, latex="N_m")
Q = symbol("Q", "shear in one chord of panel m", FORCE, latex="Q_m")
y = symbol("y", "deflection of joint m", LENGTH, latex="y_m")


@dataclass(frozen=True)
class Quantity:
    """What a result is called, what its coefficient multiplies, and the values of m that it has."""

    title: str
    multiplier: sp.Expr
    when: tuple[sp.Basic, ...]


_JOINT, _PANEL = (m <= n,), (m >= 1, m <= n)
QUANTITIES = {
    phi: Quantity("Joint rotation", P * lam / K, _JOINT),
    psi: Quantity("Chord rotation", P * lam / K, _PANEL),
    M_l: Quantity("Chord moment at the left end of a panel", P * lam, _PANEL),
    M_r: Quantity("Chord moment at the right end of a panel", P * lam, _PANEL),
    M_v: Quantity("End moment of a post", P * lam, _JOINT),
    N: Quantity("Compression in the upper chord", P * lam / h, _PANEL),
    Q: Quantity("Shear in one chord", P, _PANEL),
    y: Quantity("Deflection of a joint", P * lam**2 / (E * K), _JOINT),
}


def extensions(
    family: str,
    forms: dict[Declared, sp.Expr],
    *,
    case: str,
    load: str,
    takes: Sequence[Declared],
    when: Sequence[sp.Basic] = (),
    notes: dict[Declared, str],
) -> list[Formula]:
    """The project's own formulas `sakai.FAMILY.*` for one load case."""
    return [
        Formula(
            f"sakai.{family}.{gives.name}",
            form,
            title=f"{QUANTITIES[gives].title}, {case}",
            at=OWN,
            gives=gives,
            multiplier=QUANTITIES[gives].multiplier,
            assumes=(UNIFORM_GIRDER, BENDING_ONLY, "Simply supported at joints 0 and n", load),
            when=(*QUANTITIES[gives].when, *when),
            takes=takes,
            signs=SAKAI.signs,
            note=notes.get(gives, ""),
        )
        for gives, form in forms.items()
    ]
