"""Fixtures that all the tests share."""

import os
import shutil
from typing import NamedTuple

import pytest

from ordinate.cli import main


class Result(NamedTuple):
    status: int
    stdout: str
    stderr: str


@pytest.fixture
def run(capsys, monkeypatch):
    """Run a command line in this process: `run("eval", "pettersson.11", "kL=2")`."""
    monkeypatch.delenv("COLUMNS", raising=False)

    def run(*arguments):
        capsys.readouterr()
        status = main([str(argument) for argument in arguments])
        return Result(status, *capsys.readouterr())

    return run


@pytest.fixture(scope="session")
def need():
    """The path of a program: `need("gcc")`. Without it the test is skipped, or fails if CI_TOOLS is set."""

    def need(program):
        path = shutil.which(program)
        if path is None:
            (pytest.fail if os.environ.get("CI_TOOLS") else pytest.skip)(f"{program} is not installed")
        return path

    return need
