"""The error of the method `wind` against the exact solver, on seeded frames. Prints a Markdown table."""

from __future__ import annotations

import random
from fractions import Fraction
from statistics import median

from ordinate import derive

FRAMES = 30
VARIANTS = ("panel", "contraflexure", "mixed")
FAMILIES = {
    "regular, fixed bases": ("fixed", 1),
    "regular, hinged bases": ("pinned", 1),
    "one floor four times as rigid, fixed bases": ("fixed", 4),
}


def frame(seed: int, base: str, jump: int) -> tuple[derive.Frame, dict[str, list[list[str]]]]:
    """A frame with the same load on each floor, and the names of its end moments by storey and by floor."""
    rng = random.Random(seed)
    bays, storeys, girder = rng.randint(1, 5), rng.randint(4, 8), Fraction(rng.randint(3, 15), 10)
    stiff_floor = rng.randint(2, storeys - 1)
    model = derive.Frame()
    for i in range(bays + 1):
        for j in range(storeys + 1):
            model.node(f"N{j}_{i}", 6 * i, 4 * j)
        model.support(f"N0_{i}", base)
    groups: dict[str, list[list[str]]] = {"lowest columns": [], "other columns": [], "girders": []}
    for j in range(1, storeys + 1):
        model.load(f"N{j}_0", Fx=10)
        columns = [(f"N{j - 1}_{i}", f"N{j}_{i}") for i in range(bays + 1)]
        girders = [(f"N{j}_{i}", f"N{j}_{i + 1}") for i in range(bays)]
        for kind, members, scale in (
            ("lowest columns" if j == 1 else "other columns", columns, Fraction(1)),
            ("girders", girders, girder * (jump if j == stiff_floor else 1)),
        ):
            for a, b in members:
                model.member(f"{a}-{b}", EK=scale * rng.randint(90, 110))
            groups[kind].append([name for a, b in members for name in (f"M.{a}-{b}", f"M.{b}-{a}")])
    return model, groups


def errors(seed: int, base: str, jump: int) -> dict[tuple[str, str], float]:
    """The worst error of each variant and kind of member, in % of the largest moment of its storey or floor."""
    model, groups = frame(seed, base, jump)
    exact, found = derive.solve(model), {}
    for variant in VARIANTS:
        working = derive.apply(model, "wind", variant=variant)
        for kind, levels in groups.items():
            found[variant, kind] = max(
                100
                * max(abs(float(working[name].expr - exact[name].expr)) for name in names)
                / max(abs(float(exact[name].expr)) for name in names)
                for names in levels
            )
    return found


def main() -> None:
    print("| Frames | Variant | Lowest columns | Other columns | Girders |\n" + "| --- " * 5 + "|")
    for family, (base, jump) in FAMILIES.items():
        runs = [errors(seed, base, jump) for seed in range(FRAMES)]
        for variant in VARIANTS:
            samples = ([run[key] for run in runs] for key in runs[0] if key[0] == variant)
            cells = " | ".join(f"{median(sample):.0f} / {max(sample):.0f}" for sample in samples)
            print(f"| {family} | `{variant}` | {cells} |")


if __name__ == "__main__":
    main()
