"""The coefficients of a span with a free end, which the paper does not treat."""

from sympy import cosh, sinh, tanh

from ...dimensions import ONE
from ...record import Formula
from ...sources import OWN
from ...variables import NON_NEGATIVE, symbol
from .notation import RESTRAINT_SIGNS, THIN_WALLED, UNIFORM_SECTION, M_fl, kb, kL, xi
from .restraint import PARTIAL, POINT

_OVERHANG = (THIN_WALLED, UNIFORM_SECTION, "No twist at z = 0; free to twist and to warp at z = L")

stiffness_overhang = Formula(
    "pettersson.stiffness_overhang",
    kL * tanh(kL),
    title="Stiffness coefficient α of an overhang",
    at=OWN,
    gives=symbol("alpha", "stiffness coefficient S·h·L/C_w", ONE, NON_NEGATIVE),
    assumes=_OVERHANG,
)

BETAS = [
    Formula(
        f"pettersson.{load.key}_beta_overhang",
        term / (kL * cosh(kL)),
        title=f"Flange moment coefficient β: built-in overhang, {load.title}",
        at=OWN,
        gives=M_fl,
        multiplier=load.scale,
        assumes=(*_OVERHANG, "No warping at z = 0", load.description),
        signs=RESTRAINT_SIGNS,
    )
    for load, term in ((POINT, sinh(kL) - sinh(kb)), (PARTIAL, xi * sinh(kL) - (cosh(kL) - cosh(kb)) / kL))
]
