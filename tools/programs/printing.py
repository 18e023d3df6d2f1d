"""Having a program print each poset in each of its ways."""

import contextlib
import re
import tempfile
from pathlib import Path
from typing import NamedTuple

from programs.program import Program, Way
from programs.samples import SAMPLES, Sample


class Printout(NamedTuple):
    sample: Sample
    way: Way
    text: str


def printouts(program: Program, folder: Path) -> tuple[str, list[Printout]]:
    """The program's version, and all that it prints. A way that prints nothing for a poset is left out."""
    definitions = {sample.name: program.define(sample) for sample in SAMPLES} | program.catalogue
    samples, found = {sample.name: sample for sample in SAMPLES}, []
    cells = [program.version]
    for name, definition in definitions.items():
        cells += [definition, program.describe]
        for number, way in enumerate(program.ways):
            cells.append(way.code.replace(way.file, f"{name}-{number}-{way.file}") if way.file else way.code)
    with tempfile.TemporaryDirectory() as scratch, contextlib.chdir(scratch):
        version, *outputs = program.run(folder, cells)
        if len(outputs) + 1 != len(cells):
            raise RuntimeError(f"{program.name} answered {len(outputs) + 1} of {len(cells)} commands")
        texts = iter(outputs)
        for name in definitions:
            _, description = next(texts), next(texts)
            sample = samples.get(name) or _described(name, description)
            for number, way in enumerate(program.ways):
                text, file = next(texts), Path(f"{name}-{number}-{way.file}")
                if text := file.read_text() if file.is_file() else text.strip() and text:
                    found.append(Printout(sample, way._replace(named=way.named and name in samples), text))
    return version.strip(), found


def _described(name: str, description: str) -> Sample:
    size, *ends = map(int, re.findall("[0-9]+", description))
    return Sample(name, range(size), list(zip(ends[::2], ends[1::2], strict=True)))
