"""Sources and targets with chosen labels, for the tests of the constraint language."""

import itertools

from homcheck.model import Poset
from homcheck.model.errors import collecting
from homcheck.notation import parse_poset
from homcheck.notation.builder import ProblemBuilder


def chain(*labels):
    return Poset(labels, tuple(itertools.pairwise(range(len(labels)))))


def apart(*labels, captions=()):
    return Poset(labels, (), captions)


def builder(poset, target):
    return ProblemBuilder(*(parse_poset(side) if isinstance(side, str) else side for side in (poset, target)))


def warnings_of(poset, target, constraint, parameters=None):
    with collecting() as found:
        builder(poset, target).add(constraint, parameters or {})
    return [str(warning) for warning in found]
