"""Constraints as papers print them, against meanings in Python that were written before any was run."""

from functools import cache

import pytest
from papers import batch_1, batch_2, batch_3
from papers.meanings import Order

from homcheck.model import InputError
from homcheck.model.errors import collecting
from homcheck.notation import parse_problem
from homcheck.notation.reading import plain_evaluator


@cache
def unconstrained(poset, target):
    with collecting():
        problem = parse_problem(poset, target)
    orders = (
        Order(problem.poset.labels, problem.covers),
        Order(problem.value_labels, problem.target_poset.covers),
    )
    maps = plain_evaluator(problem.poset, problem.target_poset).maps()
    return orders, {
        xi: dict(zip(problem.poset.labels, (problem.value_labels[v - 1] for v in xi), strict=True))
        for xi in maps
    }


def outcome(poset, target, text, meaning):
    orders, maps = unconstrained(poset, target)
    try:
        with collecting() as warnings:
            problem = parse_problem(poset, target, [text])
    except InputError:
        return "refused"
    is_right = all(problem.accepts(xi) == bool(meaning(f, *orders)) for xi, f in maps.items())
    return "right" if is_right else "warned of" if warnings else "misread"


@pytest.mark.parametrize(("batch", "right"), [(batch_1, 164), (batch_2, 164), (batch_3, 168)])
def test_none_is_read_as_something_else_without_a_warning(batch, right):
    """Most of the others are prose, or use signs that the language does not have."""
    outcomes = [(entry[2], outcome(*entry)) for entry in batch.CONSTRAINTS]
    assert [text for text, found in outcomes if found == "misread"] == []
    assert sum(found == "right" for _, found in outcomes) >= right
