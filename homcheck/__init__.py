"""Count order-preserving maps between finite posets, confirmed by independent engines.

The public API is `__all__`, here and in `homcheck.recursion`. It is imported when first used, since the
command line, the workers and every pytest session import this package.
"""

import os
from importlib import import_module
from typing import TYPE_CHECKING

__version__ = "0.2.1"
__all__ = [
    "InputError",
    "InputWarning",
    "NotConfirmed",
    "Outcome",
    "Poset",
    "Problem",
    "Unsupported",
    "check",
    "coefficients",
    "count",
    "distribution",
    "full_model",
    "linear_extensions",
    "maps",
    "order_polynomial",
    "run",
    "sample",
]
_HOMES = {
    "InputError": "model",
    "InputWarning": "model.errors",
    "Problem": "model",
    "Unsupported": "model",
    "full_model": "adapters.full_model",
}
"""Where a name is that is not in `api`. A counter imports these, and should not have to load the runner."""

# Python started in a checkout finds this folder before any installed copy, and there the folders
# recursion, solvers and cases stand beside it.
if not os.path.isdir(os.path.join(__path__[0], "solvers")):
    __path__.append(os.path.dirname(__path__[0]))

if TYPE_CHECKING:
    from homcheck.adapters.full_model import full_model
    from homcheck.api import (
        NotConfirmed,
        Outcome,
        Poset,
        check,
        coefficients,
        count,
        distribution,
        linear_extensions,
        maps,
        order_polynomial,
        run,
        sample,
    )
    from homcheck.model import InputError, Problem, Unsupported
    from homcheck.model.errors import InputWarning


def __getattr__(name: str) -> object:
    if name not in __all__:
        raise AttributeError(f"module 'homcheck' has no attribute {name!r}")
    return getattr(import_module(f"homcheck.{_HOMES.get(name, 'api')}"), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
