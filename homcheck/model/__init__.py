"""What every engine shares: posets, problems and the engine interface."""

from homcheck.model.declines import Skipped, Unsupported
from homcheck.model.engine import Budget
from homcheck.model.errors import InputError
from homcheck.model.labels import Label
from homcheck.model.masks import bits
from homcheck.model.poset import Poset
from homcheck.model.problem import Pair, Problem

__all__ = ["Budget", "InputError", "Label", "Pair", "Poset", "Problem", "Skipped", "Unsupported", "bits"]
