"""The `ordinate` command."""

from .app import main

__all__ = ["main"]
