"""What equal chord stiffness means, and what follows from it at a vertical section."""

from fractions import Fraction

from sympy import cos

from ...dimensions import FORCE, LENGTH, MOMENT, ONE
from ...record import Formula
from ...variables import POSITIVE, Range, symbol
from .notation import GIRDER, JOINT_LOADS, PAPER

OPENING = PAPER.unnumbered("opening section")
SLOPE = Fraction(157, 100)  # Just short of upright.
SECTION_SIGNS = "Moments are sagging-positive in both chords; forces have one positive direction for both."

I_u = symbol("I_u", "second moment of area of the upper chord", LENGTH**4, POSITIVE)
I_L = symbol("I_L", "second moment of area of the lower chord", LENGTH**4, POSITIVE)
S_u = symbol("S_u", "length of the upper chord of the panel", LENGTH, POSITIVE)
S_L = symbol("S_L", "length of the lower chord of the panel", LENGTH, POSITIVE)
phi = symbol("phi", "slope of the lower chord, in radians", ONE, Range(-SLOPE, SLOPE))
M = symbol("M", "moment in one chord at a vertical section", MOMENT)
H = symbol("H", "horizontal force in one chord at a vertical section", FORCE)
H_2 = symbol("H_2", "horizontal force in a chord at the left end of a panel", FORCE)
V_r = symbol("V_r", "vertical force that the redundants cause in one chord", FORCE)
H_r = symbol("H_r", "tension, measured horizontally, that the redundants cause in the upper chord", FORCE)
M_r2 = symbol("M_r2", "chord moment from the redundants where the height is h_2", MOMENT, latex="M_{r2}")
M_r = symbol("M_r", "moment that the redundants cause in either chord", MOMENT)
h_2 = symbol("h_2", "height of the girder at one end of the panel", LENGTH, POSITIVE)
h = symbol("h", "height of the girder at the section", LENGTH, POSITIVE)

FORMULAS = [
    Formula(
        "eldemirdash.equal_stiffness",
        I_u * S_L / S_u,
        title="Second moment of area that makes the lower chord as stiff as the upper",
        at=OPENING,
        gives=I_L,
        intent="definition",
        note="Printed as I_u/S_u = I_L/S_L.",
    ),
    Formula(
        "eldemirdash.equal_moments",
        M,
        title="Both chords carry the same moment at a vertical section",
        at=OPENING,
        gives=symbol("M_other", "moment in the other chord, M′", MOMENT, latex="M'"),
        assumes=GIRDER,
        signs=SECTION_SIGNS,
    ),
    Formula(
        "eldemirdash.opposite_thrusts",
        -H,
        title="The horizontal forces of the two chords are equal and opposite",
        at=OPENING,
        gives=symbol("H_other", "horizontal force in the other chord, H′", FORCE, latex="H'"),
        assumes=(JOINT_LOADS,),
        signs=SECTION_SIGNS,
    ),
    Formula(
        "eldemirdash.constant_thrust",
        H_2,
        title="A chord's horizontal force is constant along a panel",
        at=OPENING,
        gives=symbol("H_3", "horizontal force in the chord at the right end of the panel", FORCE),
        assumes=(JOINT_LOADS,),
        signs=SECTION_SIGNS,
    ),
    Formula(
        "eldemirdash.redundant_shear",
        -V_r,
        title="The redundants cause opposite vertical forces in the two chords",
        at=OPENING,
        gives=symbol("V_other", "vertical force from the redundants in the other chord", FORCE, latex="V'_r"),
        assumes=GIRDER,
        signs=SECTION_SIGNS,
    ),
    Formula(
        "eldemirdash.redundant_thrust",
        -H_r,
        title="The redundants cause opposite horizontal forces in the two chords",
        at=OPENING,
        gives=symbol(
            "H_other", "horizontal force from the redundants in the lower chord", FORCE, latex="H'_r"
        ),
        assumes=GIRDER,
        signs=SECTION_SIGNS,
    ),
    Formula(
        "eldemirdash.redundant_moment",
        H_r * h / 2,
        title="Chord moment from the redundants",
        at=OPENING,
        gives=M_r,
        assumes=GIRDER,
        signs=SECTION_SIGNS,
        note="Printed again for the two ends of a panel, as 2·M_r2 = H_r·h_2 and 2·M_r3 = H_r·h_3.",
    ),
    Formula(
        "eldemirdash.redundant_moment_ratio",
        M_r2 * h / h_2,
        title="Along a panel, the moment from the redundants is proportional to the height",
        at=OPENING,
        gives=M_r,
        assumes=GIRDER,
        signs=SECTION_SIGNS,
        note="Printed as M_r3/h_3 = M_r2/h_2 = M_r/h. The sentence after it calls the proportion inverse.",
    ),
    Formula(
        "eldemirdash.sloping_chord",
        I_u / cos(phi),
        title="Second moment of area of a sloping chord that is as stiff as a level one",
        at=PAPER.unnumbered("section A, numerical example"),
        gives=I_L,
        assumes=("The upper chord is level",),
        note="Printed as I_L·cos φ = I.",
    ),
]
