"""The Python API: thin callers of the runner."""

from homcheck.api.counting import (
    NotConfirmed,
    check,
    coefficients,
    count,
    distribution,
    linear_extensions,
    order_polynomial,
    run,
)
from homcheck.api.listing import maps, sample
from homcheck.api.poset import Poset
from homcheck.runner.verdict import Outcome

__all__ = [
    "NotConfirmed",
    "Outcome",
    "Poset",
    "check",
    "coefficients",
    "count",
    "distribution",
    "linear_extensions",
    "maps",
    "order_polynomial",
    "run",
    "sample",
]
