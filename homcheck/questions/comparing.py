"""Which constraints make sense for a chain of any length, so that their maps have an order polynomial."""

from homcheck.notation.explicit.evaluation import TESTS
from homcheck.notation.explicit.form import binders_in
from homcheck.notation.grounding.grounder import flattened, is_bare
from homcheck.notation.reading import Elaborated

_COMPARING = {*TESTS, "strict", "injective", "symmetric"}


def compares_only(read: Elaborated) -> bool:
    """Whether the text only compares two values at a time, and has no variable that runs through values."""
    if any(getattr(binder.over, "title", "") == "values" for binder in binders_in(*read.constraints)):
        return False
    bodies = (part.formula for constraint in read.constraints for part in flattened(constraint))
    return all(body.function in _COMPARING and all(map(is_bare, body.parts)) for body in bodies)
