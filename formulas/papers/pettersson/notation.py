"""The paper, and the symbols that its formulas share."""

from sympy import cosh, sinh

from ...dimensions import FORCE, LENGTH, MOMENT, ONE
from ...sources import Source
from ...variables import NON_NEGATIVE, POSITIVE, UNIT, abbreviation, symbol

PETTERSSON = Source(
    "pettersson",
    "O. Pettersson",
    "Method of successive approximations for design of continuous I beams submitted to torsion",
    "",
    signs="The twist φ is positive in the sense of the applied torque; z and a run from the left end. "
    "An applied flange moment is M_fl = −C_w·φ″/h.",
)
SECTION_TORQUE_SIGNS = (
    "M_t = C_w·φ‴ − C·φ′ is the twisting moment in the section, opposite in sign to today's usage. "
    "An applied flange moment is M_fl = −C_w·φ″/h."
)
RESTRAINT_SIGNS = (
    "The twist φ is positive in the sense of the applied torque; z and a run from the left end. "
    "A restraining flange moment is M_fl = +C_w·φ″/h at either end: positive under a positive torque, "
    "and opposite in sign to the bimoment −C_w·φ″."
)

kL = symbol("kL", "span L times k = √(C/C_w)", ONE, NON_NEGATIVE, latex="kL")
xi = symbol("xi", "a/L: where the point torque acts, or where the spread torque ends", ONE, UNIT)
zeta = symbol("zeta", "z/L: position of the section along the span", ONE, UNIT)

M_fl = symbol("M_fl", "bending moment in each flange, in its own plane", MOMENT, latex=r"M_{\mathrm{fl}}")
M_t = symbol("M_t", "applied point torque", MOMENT)
m_t = symbol("m_t", "applied torque per unit length", FORCE)
L = symbol("L", "span", LENGTH, POSITIVE)
h = symbol("h", "distance between the centroids of the flanges", LENGTH, POSITIVE)
C = symbol("C", "Saint-Venant torsional rigidity G·J_t", FORCE * LENGTH**2, POSITIVE)
C_w = symbol("C_w", "warping rigidity, modulus of elasticity included", FORCE * LENGTH**4, POSITIVE)

phi = symbol("phi", "angle of twist", ONE, latex=r"\varphi")
phi_z = symbol("phi_z", "first derivative of the twist along the beam", LENGTH**-1, latex=r"\varphi'")
phi_zz = symbol("phi_zz", "second derivative of the twist along the beam", LENGTH**-2, latex=r"\varphi''")
section_torque = symbol("M_t", "twisting moment in the section, C_w·φ‴ − C·φ′", MOMENT)

ka = abbreviation("ka", kL * xi, "k times the distance a from the left end", latex="ka")
kb = abbreviation("kb", kL * (1 - xi), "k times the distance b = L − a from the right end", latex="kb")
kz = abbreviation("kz", kL * zeta, "k times the distance z from the left end", latex="kz")
P = abbreviation("P", kL * cosh(kL) - sinh(kL), "measure of the warping at the end where a moment acts")
Q = abbreviation("Q", sinh(kL) - kL, "measure of the warping at the other end")

THIN_WALLED = "Elastic, thin-walled I section, symmetric about its web, that keeps its shape"
UNIFORM_SECTION = "The same section along the span"
TWIST_HELD_AT_SUPPORTS = "No twist at either support"
SPAN = (THIN_WALLED, UNIFORM_SECTION, TWIST_HELD_AT_SUPPORTS)

BOTH_HINGED = "Both ends hinged: free to warp"
LEFT_BUILT_IN = "Built in at z = 0, and free to warp at z = L"
BOTH_BUILT_IN = "Both ends built in: no warping"
POINT_TORQUE = "A point torque M_t at z = a"
FULL_TORQUE = "A uniform torque m_t over the whole span"
PART_TORQUE = "A uniform torque m_t from z = 0 to z = a"
