"""`ordinate solve`."""

from typing import Annotated

import typer

from .. import options


def command(
    words: Annotated[
        list[str] | None,
        typer.Argument(
            metavar="MODEL [NAME=VALUE...]",
            help="A model file, and exact values for any of its symbols: L=6 k=1/2.",
            show_default=False,
        ),
    ] = None,
    of: Annotated[
        list[str] | None,
        typer.Option("--of", metavar="QUANTITY", help="Only this one: M.A-B, uy.B-C@L/2. May be repeated."),
    ] = None,
    exact: Annotated[bool, typer.Option("--exact", help="Exact values in place of digits.")] = False,
    floats: Annotated[
        bool, typer.Option("--float", help="Solve in float64: fast for big frames, but not certified.")
    ] = False,
    digits: options.Digits = None,
    decimals: options.Decimals = None,
    rounding: options.Rounding = "half-away",
    format: options.TableFormat = None,
    output: options.Output = None,
) -> None:
    """Solve a model: closed forms while symbols remain, else certified digits."""
    from ... import derive, tables
    from ...formulas.errors import OrdinateError
    from ...tables.results import float_results
    from .. import resolve
    from ..output import Destination

    destination = Destination.of(format, output)
    if exact and floats:
        raise OrdinateError("give --exact or --float, not both")
    model, values = resolve.model(words)
    if floats:
        table = float_results(model, values, of or None, digits=digits, decimals=decimals, rounding=rounding)
    else:
        solution = derive.solve(model, values)
        table = tables.results(
            solution, of or None, exact=exact, digits=digits, decimals=decimals, rounding=rounding
        )
    if destination.format != "json":
        destination.table(table, table.caption if floats and destination.format in ("csv", "tsv") else ())
        return
    destination.json(
        {
            "results": {name: cell for name, cell in table if cell is not None},
            "indeterminate": [name for name, cell in table if cell is None],
            "certified": not floats,
            "values": values,
            "title": table.title,
            "caption": table.caption,
            "notes": table.notes,
        }
    )
