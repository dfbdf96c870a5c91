"""`ordinate table`."""

from typing import Annotated

from .. import options


def command(
    words: Annotated[
        list[str] | None,
        options.words(
            "FORMULA... AXIS...",
            f"{options.FORMULA_HELP}, and axes: kL=4.27, kL=1,2,5 or kL=0:10:0.5 (both ends included).",
        ),
    ] = None,
    expr: options.Expressions = None,
    digits: options.Digits = None,
    decimals: options.Decimals = None,
    rounding: options.Rounding = "half-away",
    format: options.TableFormat = None,
    output: options.Output = None,
) -> None:
    """Tabulate formulas over a grid, every digit certified."""
    from ...tables import tabulate
    from .. import resolve
    from ..output import Destination

    destination = Destination.of(format, output)
    names, axes = resolve.split(words)
    formulas = resolve.formulas(names, expr)
    table = tabulate(formulas, axes, digits=digits, decimals=decimals, rounding=rounding)
    destination.table(table, resolve.remarks(names))
