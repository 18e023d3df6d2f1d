"""Reading the count from what an outside command printed."""

import re
import signal
from collections.abc import Iterable

from homcheck.model import Unsupported
from homcheck.model.digits import from_digits
from homcheck.model.errors import quote

_EXACT = re.compile(r"(?:c s exact (?:arb|quadruple) int|s mc) (.*)")  # the competition's, and d4's variant
_SHORT = re.compile(r"s ([-+.0-9].*)")  # d4 outside its competition mode
_SHARPSAT = re.compile(r"(?m)^# solutions\n(.*)\n# END$")
_INEXACT = re.compile(
    r"c s (?:approx|exact (?!(?:arb|quadruple) int\b)|pac guarantees epsilon: (?!0(?:\.0*)?(?: |$)))"
    r"|(?:c (?:o )?)?\[appmc\] Number of solutions"  # ApproxMC goes on to print its estimate as `s mc N`
)
_ESTIMATOR = re.compile(r"(?i)(?:^|[\s/.;&|(])approxmc[0-9]*(?:\.py)?(?![\w./-])")
_SATISFIABLE, _UNSATISFIABLE = 10, 20  # the competition's exit codes


class BadAnswer(Exception):
    """What the engine gave is not a count."""


def ending(code: int) -> str:
    """How a process ended, in words."""
    if code >= 0:
        return f"exited with code {code}"
    return f"was killed by signal {-code} ({signal.strsignal(-code)})"


def check_exact(command: Iterable[str]) -> None:
    """PySAT's approxmc.py prints its estimate as `s mc N` and no more, so only its name gives it away."""
    if any(map(_ESTIMATOR.search, command)):
        raise BadAnswer("it runs ApproxMC, which gives an approximate count")


def read_answer(output: str, code: int) -> int:
    lines = [" ".join(words) for line in output.splitlines() if (words := line.split())]
    if code not in (0, _SATISFIABLE, _UNSATISFIABLE):
        raise BadAnswer(ending(code))
    if any(_INEXACT.match(line) for line in lines):
        raise BadAnswer("gave an approximate count")
    matches = (_EXACT.fullmatch(line) or _SHORT.fullmatch(line) for line in lines)
    stated = {place: match[1] for place, match in enumerate(matches) if match}
    answers = set(stated.values())
    answers.update(_SHARPSAT.findall("\n".join(lines)))
    if "s UNKNOWN" in lines:
        if answers:
            raise BadAnswer("gave both a count and s UNKNOWN")
        raise Unsupported("it answered s UNKNOWN")
    # Digits alone are a count on the last line, and anywhere after a line that has stated one.
    answers.update(line for line in lines[min(stated, default=-1) :] if re.fullmatch("[0-9]+", line))
    if len(answers) > 1:
        raise BadAnswer(f"gave several different counts: {' and '.join(map(quote, sorted(answers)[:2]))}")
    if not answers or not re.fullmatch("[0-9]+", digits := answers.pop()):
        raise BadAnswer("printed no count" + (f" and {ending(code)}" if code else ""))
    count = from_digits(digits)
    if code == (_UNSATISFIABLE if count else _SATISFIABLE) or (count and "s UNSATISFIABLE" in lines):
        raise BadAnswer("gave a count that contradicts its own satisfiability status")
    return count
