"""Maps are checked against the definition before anyone sees them."""

from collections.abc import Iterable, Iterator

import numpy as np

from homcheck.casefiles.case import Case
from homcheck.listing.enumeration import Block


class WrongMap(RuntimeError):
    """Two parts of homcheck disagree about the maps, so one of them is wrong."""


def checked(case: Case, blocks: Iterable[Block]) -> Iterator[Block]:
    """Constraints are read from their text by the plain evaluator, which shares nothing with the search."""
    problem, where = case.problem, (*case.where, *case.asked.constraints)
    lower, upper = np.array(problem.covers, np.intp).reshape(-1, 2).T
    # Maps into a chain with no constraint come so fast that their order is checked a block at a time.
    evaluator = case.stated.evaluator() if where or problem.order else None
    for block in blocks:
        if block.size and not 1 <= block.min() <= block.max() <= problem.target:
            raise WrongMap("a map has a value outside the target")
        if evaluator:
            for values in block.tolist():
                if objection := evaluator.objection(values):
                    raise WrongMap(f"the map {values} was found, but {objection}")
        elif (block[:, lower] > block[:, upper]).any():
            raise WrongMap("a map does not preserve the order")
        yield block
