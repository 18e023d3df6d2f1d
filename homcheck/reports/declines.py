"""Why an engine gave no count, with the seconds or the bytes that it would need."""

import math

from homcheck.model.declines import ENDLESS
from homcheck.runner.task import Result

_TIMES = {"seconds": 1, "minutes": 60, "hours": 3600, "days": 86400, "years": 3.2e7}
_SIZES = {"MB": 2.0**20, "GB": 2.0**30, "TB": 2.0**40}


def reason(result: Result) -> str:
    if not (decline := result.decline):
        return result.reason
    if ENDLESS in (decline.seconds, decline.bytes):
        return f"{result.reason}, nor under any other limit"
    figures = (decline.seconds, _TIMES), (decline.bytes, _SIZES)
    needs = " and ".join(_roughly(amount, units) for amount, units in figures if amount)
    return f"{result.reason}; it would need {needs} or more" if needs else result.reason


def _roughly(amount: float, units: dict[str, float]) -> str:
    """Two digits of the largest unit that fits twice."""
    smallest, *others = units
    unit = [smallest, *(unit for unit in others if amount >= 2 * units[unit])][-1]
    if (number := amount / units[unit]) >= 1e4:
        return f"some 10^{math.log10(number):.0f} {unit}"
    return f"about {float(f'{number:.2g}'):,g} {unit}"
