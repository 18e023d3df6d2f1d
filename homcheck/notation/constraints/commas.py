"""A list of constraints: which of them a `for` closes, and where a comma or a `for` has a second reading."""

import itertools
from collections.abc import Callable
from dataclasses import replace

from homcheck.model import InputError
from homcheck.model.errors import quote
from homcheck.notation.constraints import syntax
from homcheck.notation.constraints.grammar import Grammar
from homcheck.notation.constraints.syntax import Call, Closed, Syntax, free_names, mentions_map, parts, stated


def separate_constraints(grammar: Grammar, is_variable: Callable[[str], bool]) -> list[Closed]:
    """In `A, B for x in points` the `for` closes A too, if A uses x. A `;` or another `for` stops it."""
    listed = grammar.constraints()
    found: list[Closed] = []
    # Of the later constraints within reach: the nearest with a `for`, and the nearest with any clause.
    closing = nearest = None
    place = 0
    for constraint, separator in reversed(listed):
        if separator != ",":
            closing = nearest = None
        if constraint.fors:
            closing, place = constraint, len(found)
        used, has_clauses = set(free_names(constraint)), bool(constraint.fors or constraint.guards)
        fors = [x for x in closing.fors if not x.compared or is_variable(x.names[0])] if closing else []
        shared = used.intersection(name for each in fors for name in each.names)
        if nearest and not has_clauses and not (shared and nearest is closing):
            guarded = used.intersection(free_names(*nearest.guards))
            if guarded & shared or any(map(is_variable, guarded)):
                cause = f"the `if` in {quote(grammar.scanner.text)} may hold for the last constraint or all"
                raise InputError(cause, "Write `A; B if …` for the last alone, or `A and B if …` for both.")
        if has_clauses:
            nearest = constraint
        if closing and shared:
            constraint, found[place] = _closed(constraint, closing), _closed(closing, closing)
        found.append(constraint)
    found.reverse()
    for number, ((left, separator), (right, _)) in enumerate(itertools.pairwise(listed)):
        if separator == ",":
            _check_comma(left, right, bool(found[number].guards), grammar)
    for constraint in found:
        _check_reach(constraint, grammar, is_variable)
    return found


def _closed(constraint: Closed, closing: Closed) -> Closed:
    """With those variables of `closing` that bear on it, and with its guards unless it has some already."""
    whole = Closed("all", constraint.body, closing.fors, constraint.guards or closing.guards)
    needed = set(free_names(*parts(whole)))
    return replace(whole, fors=tuple(each for each in closing.fors if needed & set(each.names)))


def _check_comma(left: Closed, right: Closed, is_guarded: bool, grammar: Grammar) -> None:
    """In print, a comma can also be the `and` inside a condition, or list the terms of one comparison."""
    implications = [grammar.is_bare(side.body, "implies", "iff") for side in (left, right)]
    bounded = [_bounded(left.body, 1), _bounded(right.body, 0)]
    if not parts(left.body) or not parts(right.body):  # a keyword stands by itself
        return
    if left.guards and not right.guards:
        other = "`A if B and C` if the guard goes on"
    elif right.guards and not is_guarded and not right.fors and not left.fors:
        other = "`A and B if C` if the guard is for both"
    elif implications[0] != implications[1] and not left.fors and not left.guards:
        other = "`and` if both belong to one side of the implication"
    elif bounded[0] and bounded[0] == bounded[1] and not left.fors:
        other = "`2 <= a <= 3; 2 <= b <= 3` if both terms have both bounds"
    else:
        return
    grammar.warn("the comma begins a new constraint", f"Write a semicolon for that, or {other}.")


def _bounded(node: Syntax, place: int) -> str:
    """< or >, if the node bounds its side at this place by something that does not depend on the map."""
    if not (isinstance(node, Call) and syntax.is_call(node, "<", "<=", ">", ">=")):
        return ""
    return node.function[0] * (not mentions_map(node.arguments[1 - place]))


def _check_reach(constraint: Closed, grammar: Grammar, is_variable: Callable[[str], bool]) -> None:
    """In `A if B(i) for all i`, the `for` is outside the implication, although A has no i."""
    body, sides = constraint.body, []
    if isinstance(body, Call) and grammar.is_bare(body, "implies", "iff"):
        sides = [body.arguments, body.arguments[::-1]] if body.function == "iff" else [body.arguments]
    sides += [(guard, body) for guard in constraint.guards if mentions_map(guard) and mentions_map(body)]
    variables = stated(constraint).union(filter(is_variable, free_names(constraint)))
    for pair in sides:
        premise, conclusion = (variables.intersection(free_names(side)) for side in pair)
        if premise and not conclusion:
            cause = f"the implication holds for each {min(premise)}, although it occurs on one side only"
            grammar.warn(cause, "Put brackets round the whole for that, or all(… for …) round that side.")
