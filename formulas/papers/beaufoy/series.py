"""The elastic constants of members in series, (1a–f), and of one straight member."""

from sympy import sqrt

from ...dimensions import FORCE, LENGTH, Dimension
from ...record import Formula
from ...sources import OWN
from ...variables import NON_NEGATIVE, POSITIVE, REAL, Declared, Range, symbol
from .notation import AREA, BEAUFOY, BENDING, INERTIA, I_x, I_xy, I_y, S


def _pair(stem: str, meaning: str, dimension: Dimension, range: Range = REAL) -> list[Declared]:
    return [symbol(f"{stem}{i}", meaning.format(f"part {i}"), dimension, range) for i in (1, 2)]


S_1, S_2 = _pair("S_", "elastic area of {}", AREA, POSITIVE)
x_1, x_2 = _pair("x_", "abscissa of the elastic centre of {}", LENGTH)
y_1, y_2 = _pair("y_", "ordinate of the elastic centre of {}", LENGTH)
I_x1, I_x2 = _pair("I_x", "I_x of {} about its own elastic centre", INERTIA, NON_NEGATIVE)
I_y1, I_y2 = _pair("I_y", "I_y of {} about its own elastic centre", INERTIA, NON_NEGATIVE)
I_xy1, I_xy2 = _pair("I_xy", "I_xy of {} about its own elastic centre", INERTIA)

ANY_ORIGIN = (BENDING, "all coordinates run from one origin, which may lie anywhere")
FROM_CENTRE = (
    BENDING,
    "the parts' coordinates run from their combined elastic centre, found by (1b) and (1c)",
)

SERIES = [
    Formula(
        "beaufoy.series_area",
        S_1 + S_2,
        title="Elastic area of two parts in series",
        at=BEAUFOY.equation("1a"),
        gives=S,
        assumes=(BENDING,),
    ),
    Formula(
        "beaufoy.series_centre_x",
        (S_1 * x_1 + S_2 * x_2) / (S_1 + S_2),
        title="Abscissa of the elastic centre of two parts in series",
        at=BEAUFOY.equation("1b"),
        gives=symbol("x_bar", "abscissa of the combined elastic centre", LENGTH, latex=r"\bar x"),
        assumes=ANY_ORIGIN,
    ),
    Formula(
        "beaufoy.series_centre_y",
        (S_1 * y_1 + S_2 * y_2) / (S_1 + S_2),
        title="Ordinate of the elastic centre of two parts in series",
        at=BEAUFOY.equation("1c"),
        gives=symbol("y_bar", "ordinate of the combined elastic centre", LENGTH, latex=r"\bar y"),
        assumes=ANY_ORIGIN,
    ),
    Formula(
        "beaufoy.series_inertia_x",
        I_x1 + I_x2 + S_1 * y_1**2 + S_2 * y_2**2,
        title="Elastic moment of inertia I_x of two parts in series",
        at=BEAUFOY.equation("1d"),
        gives=I_x,
        lost=True,
        assumes=FROM_CENTRE,
    ),
    Formula(
        "beaufoy.series_inertia_y",
        I_y1 + I_y2 + S_1 * x_1**2 + S_2 * x_2**2,
        title="Elastic moment of inertia I_y of two parts in series",
        at=BEAUFOY.equation("1e"),
        gives=I_y,
        assumes=FROM_CENTRE,
    ),
    Formula(
        "beaufoy.series_inertia_xy",
        I_xy1 + I_xy2 + S_1 * x_1 * y_1 + S_2 * x_2 * y_2,
        title="Elastic product of inertia of two parts in series",
        at=BEAUFOY.equation("1f"),
        gives=I_xy,
        assumes=FROM_CENTRE,
    ),
]

dx = symbol("dx", "horizontal projection of the member, from its first end to its second", LENGTH)
dy = symbol("dy", "vertical projection of the member, from its first end to its second", LENGTH)
EI = symbol("EI", "flexural rigidity", FORCE * LENGTH**2, POSITIVE)
STRAIGHT = (BENDING, "a straight, uniform member at any slope; its elastic centre is its midpoint")

MEMBER = [
    Formula(
        f"beaufoy.member_{name}",
        expr,
        title=f"{title} of a straight member",
        at=OWN,
        gives=gives,
        assumes=STRAIGHT,
        signs=BEAUFOY.signs,
    )
    for name, expr, title, gives in (
        ("area", sqrt(dx**2 + dy**2) / EI, "Elastic area", S),
        ("inertia_x", S * dy**2 / 12, "Elastic moment of inertia I_x", I_x),
        ("inertia_y", S * dx**2 / 12, "Elastic moment of inertia I_y", I_y),
        ("inertia_xy", S * dx * dy / 12, "Elastic product of inertia", I_xy),
    )
]
