"""Why an engine gave no count, with the seconds or the bytes that it would need."""

import math

from homcheck.model.declines import ENDLESS, Decline
from homcheck.runner.task import Result

_TIMES = {"seconds": 1, "minutes": 60, "hours": 3600, "days": 86400, "years": 3.2e7}
_SIZES = {"MB": 2.0**20, "GB": 2.0**30, "TB": 2.0**40}


def reason(result: Result) -> str:
    match result.decline:
        case Decline(_, seconds, size) if ENDLESS in (seconds, size):
            return f"{result.reason}, nor under any other limit"
        case Decline("time", seconds) if seconds:
            return f"{result.reason}; it would need {_roughly(seconds, _TIMES)} or more"
        case Decline("memory", _, size) if size:
            return f"{result.reason}; it would need {_roughly(size, _SIZES)} or more"
    return result.reason


def _roughly(amount: float, units: dict[str, float]) -> str:
    """Two digits of the largest unit that fits twice."""
    smallest, *others = units
    unit = [smallest, *(unit for unit in others if amount >= 2 * units[unit])][-1]
    if (number := amount / units[unit]) >= 1e4:
        return f"some 10^{math.log10(number):.0f} {unit}"
    return f"about {float(f'{number:.2g}'):,g} {unit}"
