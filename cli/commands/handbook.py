"""`ordinate handbook`."""

from typing import Annotated

import typer

from .. import console, options


def command(
    output: Annotated[
        str,
        typer.Option(
            "-o",
            "--output",
            metavar="PATH",
            help="A file for the book (book.pdf), or a folder for the site (site/).",
        ),
    ],
    source: options.Source = None,
) -> None:
    """Build the whole work as a book or a site.

    It holds each formula with its derivation and verdict, the standard tables and charts, and the errata.
    """
    from ...tables import handbook

    with console.progress("Handbook") as progress:
        handbook(source).save(output, progress=progress)
