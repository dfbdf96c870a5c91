"""The textbook stiffness method for level and upright members, in any kind of number. It uses none of ordinate."""

from collections import defaultdict
from collections.abc import Iterable
from typing import Any, NamedTuple

Freedom = tuple[str, str]
Form = dict[Freedom, Any]


class Bar(NamedTuple):
    """It runs rightward or upward from its first node."""

    first: str
    second: str
    upright: bool
    length: Any
    EI: Any
    EA: Any

    def strains(self) -> list[Form]:
        """The clockwise turn of each end from the chord, and the stretch."""
        along, across, sway = ("y", "x", -1 / self.length) if self.upright else ("x", "y", 1 / self.length)
        chord = {(self.second, across): sway, (self.first, across): -sway}
        turns = [{(node, "rot"): 1, **chord} for node in (self.first, self.second)]
        return [*turns, {(self.second, along): 1, (self.first, along): -1}]

    def forces(self) -> list[Form]:
        """The clockwise moment at each end, and the tension."""
        a, b, stretch = self.strains()
        moments = [
            {f: (4 * near.get(f, 0) + 2 * far.get(f, 0)) * self.EI / self.length for f in a | b}
            for near, far in ((a, b), (b, a))
        ]
        return [*moments, {f: sign * self.EA / self.length for f, sign in stretch.items()}]


def assemble(bars: Iterable[Bar], held: set[Freedom]) -> dict[Freedom, Form]:
    matrix: dict[Freedom, Form] = defaultdict(lambda: defaultdict(int))
    for bar in bars:
        for strain, force in zip(bar.strains(), bar.forces(), strict=True):
            for row in (f for f in strain if f not in held):
                for column in (f for f in force if f not in held):
                    matrix[row][column] += strain[row] * force[column]
    return matrix


def eliminate(matrix: dict[Freedom, Form], order: list[Freedom], loads: Form) -> Form:
    """Gauss's elimination, which uses up the matrix."""
    right, pivots, found = defaultdict(int, loads), {}, {}
    for freedom in order:
        pivots[freedom] = matrix[freedom].pop(freedom)
        for other in matrix[freedom]:
            multiple = matrix[other].pop(freedom) / pivots[freedom]
            right[other] -= multiple * right[freedom]
            for column, entry in matrix[freedom].items():
                matrix[other][column] -= multiple * entry
    for freedom in reversed(order):
        found[freedom] = (right[freedom] - value(matrix[freedom], found)) / pivots[freedom]
    return found


def value(form: Form, movements: Form) -> Any:
    return sum(weight * movements.get(freedom, 0) for freedom, weight in form.items())
