"""The manual's recipe for Sage, run in real Sage: as a Python script, and at Sage's own prompt."""

import re
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

from programs import sage
from programs.program import output_of

ROOT = Path(__file__).parents[2]
_END = "the recipe has ended"


def code() -> str:
    """The Python blocks under the headings that name Sage."""
    manual = (ROOT / "docs/recipes.md").read_text()
    sections = [section for section in manual.split("\n## ") if "Sage" in section.partition("\n")[0]]
    return "".join(re.findall(r"(?s)```python\n(.*?)```", "".join(sections)))


def faults(folder: Path, tally: Counter[str]) -> Iterator[str]:
    print("The recipe for Sage", flush=True)
    if "assert " not in (recipe := code()):
        yield "docs/recipes.md has no Python block with an assertion under a heading that names Sage"
        return
    sage.install(folder)
    output_of(folder / "bin/pip", "install", ROOT)
    output_of(folder / "bin/python", "-I", "-c", recipe)
    tally["run as a script"] += 1
    # At the prompt the names are there already, and each number becomes one of Sage's integers.
    typed = re.sub(r"(?m)^from passagemath_.*\n", "", recipe)
    if _END in sage.run(folder, [f"{typed}print({_END!r})"])[0]:
        tally["run at the prompt"] += 1
    else:
        yield "the recipe fails at Sage's prompt"
