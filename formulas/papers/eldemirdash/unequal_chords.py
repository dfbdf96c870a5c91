"""Unequal chords, replaced by two of their average stiffness."""

from ...dimensions import ONE
from ...record import Formula
from ...variables import NON_NEGATIVE, POSITIVE, abbreviation, symbol
from .notation import BENDING_ONLY, PAPER, STIFFNESS, M_ab, V, length

SECTION_C = PAPER.unnumbered("section C, in words")

K_u = symbol("K_u", "stiffness I/length of the upper chord", STIFFNESS, POSITIVE)
K_L = symbol("K_L", "stiffness I/length of the lower chord", STIFFNESS, POSITIVE)
rho = symbol("rho", "stiffness of the upper chord over that of the lower", ONE, POSITIVE)
r = symbol("r", "stiffness of the lower chord over that of the left post", ONE, NON_NEGATIVE)
s = symbol("s", "stiffness of the lower chord over that of the right post", ONE, NON_NEGATIVE)
mean = abbreviation("kappa", (1 + rho) / 2, "average stiffness of the chords over that of the lower")

average_stiffness = Formula(
    "eldemirdash.average_stiffness",
    (K_u + K_L) / 2,
    title="The one stiffness that stands in for two unequal chords",
    at=SECTION_C,
    gives=symbol("K", "stiffness given to both chords", STIFFNESS),
    intent="definition",
)

average_stiffness_moment = Formula(
    "eldemirdash.average_stiffness_moment",
    -(3 + mean * s) / (2 * (6 + mean * r + mean * s)),
    title="Primary moment at the left end of the upper chord, by average stiffness",
    at=SECTION_C,
    gives=M_ab,
    multiplier=V * length,
    intent="approximate",
    assumes=(BENDING_ONLY, "One panel with parallel chords, hinged to its neighbours"),
    note="The paper gives the rule in words. This is the rule put into its primary moment with α = 0; "
    "the audit also measures it on the paper's whole girder.",
)
