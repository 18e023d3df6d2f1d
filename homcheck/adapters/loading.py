"""Turning an engine's description into the function that counts. This runs in the worker.

The user's definition of the constraints is loaded in the same way, but in the main process.
"""

import importlib
import operator
import os
import re
import reprlib
import sys
from collections.abc import Callable
from functools import partial
from typing import Any

from homcheck.adapters.full_model import is_marked
from homcheck.adapters.registry import Engine
from homcheck.model import Budget, InputError, Problem
from homcheck.model.declines import BeyondVersion1
from homcheck.model.errors import quote

Counter = Callable[[Problem, Budget], int]


def _function(reference: str) -> Any:
    module, _, name = reference.partition(":")
    function = operator.attrgetter(name)(importlib.import_module(module))
    if not callable(function):
        raise TypeError(f"{name} is not callable")
    return function


def load_definition(reference: str) -> Any:
    """The function `module:callable`. The module may be in the current folder."""
    fix = "Write module:callable, as in checks:is_t_norm for a function in the file checks.py."
    if not re.fullmatch(r"[\w.]+:[\w.]+", reference):
        raise InputError(f"{quote(reference)} names no function", fix)
    sys.path.insert(0, here := os.getcwd())
    try:
        return _function(reference)
    except (Exception, SystemExit) as error:
        cause = f"{quote(reference)} cannot be loaded: {type(error).__name__}: {error}"
        raise InputError(cause, fix) from None
    finally:
        sys.path.remove(here)


def load(engine: Engine) -> Counter:
    if engine.command:
        from homcheck.adapters.command import run_command

        return partial(run_command, engine)
    if engine.folder:
        sys.path.insert(0, engine.folder)
        os.chdir(engine.folder)
    function = _function(engine.function)

    def count(problem: Problem, budget: Budget) -> int:
        if engine.outside and not problem.basic and not is_marked(function):
            raise BeyondVersion1
        answer = function(problem) if engine.outside else function(problem, budget)
        if isinstance(answer, bool) or not hasattr(answer, "__index__") or answer < 0:
            raise TypeError(f"returned {reprlib.repr(answer)}, where a count is an int from 0 up")
        return int(operator.index(answer))

    return count


def direct_method(engine: Engine, name: str) -> Callable[..., Any] | None:
    """An optional function of the engine interface, if this engine of ours has it."""
    if engine.outside:
        return None
    return getattr(importlib.import_module(engine.function.partition(":")[0]), name, None)
