"""Pettersson's coefficients as tables."""

from collections.abc import Iterator

from ...coefficients import tabulate
from ...document import Heading, Part

_KL = "0:6:0.5,7:10:1,12,15,20"


def tables() -> Iterator[Part]:
    yield Heading(2, "Carry-over and stiffness")
    names = ("carry_over", "stiffness_hinged", "stiffness_built_in", "stiffness_overhang")
    yield tabulate([f"pettersson.{name}" for name in names], kL=_KL, decimals=4)
    yield Heading(2, "Torque spread over the whole span")
    yield tabulate(["pettersson.uniform_beta_propped", "pettersson.uniform_beta_fixed"], kL=_KL, decimals=5)
    for load, title, xi, decimals in (
        ("point", "Torque at a point", "0.1:0.9:0.1", 4),
        ("partial", "Torque spread over part of the span", "0.1:0.9:0.1", 5),
    ):
        yield Heading(2, title)
        for span in ("propped", "fixed_left", "fixed_right", "overhang"):
            yield tabulate(f"pettersson.{load}_beta_{span}", kL=_KL, xi=xi, decimals=decimals)
