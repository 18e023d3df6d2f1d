"""What the script needs to know about a program that prints posets."""

import subprocess
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import NamedTuple

from programs.samples import Sample

MARK = "@@next@@"
"""What a program is made to print between two outputs."""


class Way(NamedTuple):
    """One way to print the poset P."""

    code: str
    named: bool = True
    """It shows the labels, and not numbers in their place."""
    whole: bool = True
    """It shows the isolated points."""
    file: str = ""
    """The name of the file that the code writes, if it does not print."""
    refused: bool = False
    """It does not determine the poset, or is in a format that homcheck does not read."""


class Program(NamedTuple):
    name: str
    install: Callable[[Path], None]
    """Into the folder, unless the program is there already."""
    run: Callable[[Path, Sequence[str]], list[str]]
    """The output of each piece of code, in one session in the current directory."""
    version: str
    """Code that prints it."""
    prompt: str
    define: Callable[[Sample], str]
    """Code that defines P."""
    ways: Sequence[Way]
    catalogue: dict[str, str]
    """By a name, code that defines P as one of the program's own posets, with its own kind of labels."""
    describe: str
    """Code that prints the size of P and then the two ends of each cover, as numbers from 0."""
    odd: Sequence[str] = ()
    """Those of the catalogue whose labels some ways garble, so that a refusal will do."""


def output_of(*command: str | Path, given: str = "") -> str:
    """The standard output of a command that has to succeed."""
    ran = subprocess.run(command, input=given, capture_output=True, text=True)
    if ran.returncode:
        raise RuntimeError(
            f"{command[0]} exited with {ran.returncode}:\n{ran.stdout[-2000:]}{ran.stderr[-2000:]}"
        )
    return ran.stdout


def from_conda(folder: Path, program: str, *packages: str) -> None:
    if not (folder / "bin" / program).exists():
        output_of("micromamba", "create", "-y", "-p", folder, "-c", "conda-forge", *packages)
