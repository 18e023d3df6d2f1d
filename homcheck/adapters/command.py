"""Running an outside command on a problem, and reading its answer."""

import os
import re
import signal
import subprocess
import tempfile

from homcheck.adapters.formats import FORMATS
from homcheck.adapters.registry import Engine
from homcheck.model import Budget, Problem, Unsupported
from homcheck.model.digits import from_digits

MOST_OUTPUT = 8 << 20
_EXACT = re.compile(r"(?:c\s+s\s+exact\s+arb\s+int|s\s+mc)\s+(.*)")
_INEXACT = re.compile(r"c\s+s\s+(?:approx|exact\s+(?!arb\s+int\b))")
_SATISFIABLE, _UNSATISFIABLE = 10, 20  # the competition's exit codes


class BadAnswer(Exception):
    """What the engine gave is not a count."""


def ending(code: int) -> str:
    """How a process ended, in words."""
    if code >= 0:
        return f"exited with code {code}"
    return f"was killed by signal {-code} ({signal.strsignal(-code)})"


def run_command(engine: Engine, problem: Problem, budget: Budget) -> int:
    """For worker processes only: the command writes to the worker's own output, a file that is watched."""
    kind = engine.reads
    with tempfile.TemporaryDirectory() as folder:
        path = os.path.join(folder, f"problem.{kind}")
        with open(path, "w") as file:
            file.write(FORMATS[kind](problem, budget))
        words = [word.replace(f"{{{kind}}}", path) for word in engine.command]
        try:
            code = subprocess.run(words, cwd=engine.folder, check=False).returncode
        except OSError as error:
            raise BadAnswer(f"could not be started: {error.strerror}") from None
    output = os.pread(1, MOST_OUTPUT + 1, 0)
    if len(output) > MOST_OUTPUT:
        raise BadAnswer(f"printed more than {MOST_OUTPUT >> 20} MB")
    return read_answer(output.decode("utf-8-sig", "replace"), code)


def read_answer(output: str, code: int) -> int:
    lines = [line.strip() for line in output.splitlines() if line.strip()]
    if code not in (0, _SATISFIABLE, _UNSATISFIABLE):
        raise BadAnswer(ending(code))
    if any(_INEXACT.match(line) for line in lines):
        raise BadAnswer("gave an approximate count")
    answers = {match[1] for line in lines if (match := _EXACT.fullmatch(line))}
    if any(line.split() == ["s", "UNKNOWN"] for line in lines):
        if answers:
            raise BadAnswer("gave both a count and s UNKNOWN")
        raise Unsupported("it answered s UNKNOWN")
    answers = answers or set(lines[-1:])
    if len(answers) > 1:
        raise BadAnswer("gave several different counts")
    if not answers or not re.fullmatch("[0-9]+", digits := answers.pop()):
        raise BadAnswer("printed no count" + (f" and {ending(code)}" if code else ""))
    count = from_digits(digits)
    if code == (_UNSATISFIABLE if count else _SATISFIABLE) or (count and "s UNSATISFIABLE" in lines):
        raise BadAnswer("gave a count that contradicts its own satisfiability status")
    return count
