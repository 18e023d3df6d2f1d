"""Version 2 of the JSON problem, read as docs/own-counter.md describes it."""

import itertools
import json
import operator
from dataclasses import replace

import pytest

from homcheck import Unsupported
from homcheck.adapters.formats import problem_json, problem_json2
from homcheck.model import Budget, Poset, Problem
from homcheck.model.terms import Compare, Function, Logic, Lookup, Sum, Value, ValueAt

OPERATIONS = {
    "=": operator.eq,
    "!=": operator.ne,
    "<": operator.lt,
    "<=": operator.le,
    "not": operator.not_,
    "and": lambda *parts: all(parts),
    "or": lambda *parts: any(parts),
}


def accepts(given, xi):
    values = []
    for term in given["terms"]:
        op, arguments = term["op"], [values[place] for place in term.get("arguments", ())]
        if op in ("lookup", "xi_at"):
            function = given["functions"][term["function"]]
            entry = dict(zip(itertools.product(*function["domains"]), function["entries"], strict=True))
            values.append(entry[*arguments] if op == "lookup" else xi[entry[*arguments]])
        elif op == "sum":
            values.append(term["constant"] + sum(map(operator.mul, term["factors"], arguments)))
        elif op in OPERATIONS:
            values.append(int(OPERATIONS[op](*arguments)))
        else:
            values.append(term["value"] if op == "constant" else xi[term["point"]])

    def at_most(a, b):
        return a == b or any(at_most(upper, b) for lower, upper in given["target_covers"] if lower == a)

    return all(at_most(xi[x], xi[y]) for x, y in given["covers"]) and all(
        values[f] for f in given["formulas"]
    )


X, Y, Z = map(Value, range(3))
AT = ValueAt(Function((range(1, 4),), (2, 0, 1)), (X,))
SKEW = Lookup(Function((range(1, 4), range(1, 4)), (1, 1, 2, 3, 1, 2, 3, 3, 3)), (X, Z))
PLAIN = Problem.unconstrained(Poset(range(3), [(0, 1)]))
PROBLEMS = [
    replace(PLAIN, order=Poset(range(3), [(2, 0), (2, 1)])),
    replace(PLAIN, formulas=(Compare("=", (AT, Y)),)),
    replace(PLAIN, formulas=(Compare("<", (SKEW, Y)), Compare("!=", (SKEW, 2)))),
    replace(PLAIN, formulas=(Logic("not", (Compare("<=", (Sum((2, -1), (X, Z), 1), 1)),)),)),
    replace(PLAIN, formulas=(Logic("or", (Compare("=", (X, 3)), Logic("and", (Compare("=", (Z, 1)), 1)))),)),
]


@pytest.mark.parametrize("problem", [PLAIN, *PROBLEMS])
def test_version_2_states_the_same_maps(problem):
    given = json.loads(problem_json2(problem, Budget()))
    maps = [xi for xi in itertools.product(*given["allowed"]) if accepts(given, xi)]
    assert maps == [xi for xi in itertools.product((1, 2, 3), repeat=3) if problem.accepts(xi)] != []


@pytest.mark.parametrize("problem", PROBLEMS)
def test_version_1_refuses_what_it_cannot_state(problem):
    with pytest.raises(Unsupported):
        problem_json(problem, Budget())


def test_a_shared_term_is_written_once():
    term = X
    for _ in range(100):
        term = Sum((1, 1), (term, term))
    assert len(json.loads(problem_json2(replace(PLAIN, formulas=(term,)), Budget()))["terms"]) == 101
