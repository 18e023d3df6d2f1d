"""A case in words, for its author to compare with what was meant."""

import itertools
import random
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import cache

from homcheck.casefiles.case import Case
from homcheck.casefiles.writing.cases import constraints_of
from homcheck.casefiles.writing.terms import value_at
from homcheck.model import Pair, Poset, Problem, bits
from homcheck.model.errors import collecting
from homcheck.model.labels import coordinates, label_text
from homcheck.model.masks import interval, mask_of
from homcheck.model.terms import points_of
from homcheck.notation.builder import ProblemBuilder
from homcheck.notation.grounding.elements import Sides
from homcheck.notation.grounding.tables import Rows, Tables
from homcheck.notation.plain.evaluator import Evaluator
from homcheck.probing.probes import some_maps
from homcheck.reports.escaping import one_line
from homcheck.reports.wording import answer_text, plural, question_lines

_MOST_COMPARABLE = 2_000_000
_MOST_WRITTEN_VALUES = 300  # past this, a table of pairs that has no name is too long to write out
_MOST_SAMPLED_POINTS = 20_000
_LONGEST_LINE = 200
_MIRRORED = {"=": "=", "!=": "!=", "<": ">", ">": "<", "<=": ">=", ">=": "<="}


class Misgrounded(Exception):
    """The engines would count a map that the constraints, as they are written, rule out."""


def width(poset: Poset) -> int | None:
    """The size of a largest antichain, by Dilworth's theorem and a matching; None if that takes too long."""
    layers = [0] * poset.size
    for level in poset.levels:
        layers[level] += 1
    # A layer is an antichain and paths of covers are chains, so equal bounds settle it.
    if (least := max(layers, default=0)) == _fewest_paths(poset.size, poset.covers):
        return least
    if poset.size > 20_000 or sum(mask.bit_count() for mask in poset.above) > _MOST_COMPARABLE:
        return None
    return _fewest_paths(
        poset.size, [(x, y) for x, mask in enumerate(poset.above) for y in bits(mask ^ 1 << x)]
    )


def _fewest_paths(size: int, steps: Iterable[tuple[int, int]]) -> int:
    from ortools.graph.python.max_flow import SimpleMaxFlow

    flow, source, sink = SimpleMaxFlow(), 2 * size, 2 * size + 1
    ends = [arc for x in range(size) for arc in ((source, x), (size + x, sink))]
    for tail, head in itertools.chain(ends, ((lower, size + upper) for lower, upper in steps)):
        flow.add_arc_with_capacity(tail, head, 1)
    flow.solve(source, sink)
    return size - int(flow.optimal_flow())


def _listed(items: list[str], most: int | None, separator: str) -> str:
    rest = [f"… {len(items) - most:,} more"] if most and len(items) > most else []
    return separator.join(items[:most] + rest) or "none"


def describe(case: Case, whole: bool) -> Iterator[str]:
    return map(one_line, _lines(case, None if whole else 64))


def _covers(poset: Poset, most: int | None) -> str:
    names = [label_text(label) for label in poset.labels]
    return _listed([f"{names[a]} < {names[b]}" for a, b in poset.covers], most and 24, ", ")


def _lines(case: Case, most: int | None) -> Iterator[str]:
    problem, poset = case.problem, case.problem.poset
    names = [label_text(label) for label in poset.labels]
    shown = [
        f"{name} [{caption}]" if caption else name
        for name, caption in zip(names, poset.captions, strict=False)
    ]
    widest = width(poset)
    yield case.name
    yield f"  size: {poset.size} points, {len(poset.covers)} covers"
    yield f"  height: {max(poset.levels, default=-1) + 1} (points in a longest chain)"
    yield f"  width: {'not computed at this size' if widest is None else widest}"
    yield f"  points: {_listed(shown or names, most, ' ')}"
    yield f"  covers: {_covers(poset, most)}"
    values = [label_text(label) for label in problem.value_labels]
    if problem.order:
        yield f"  target: {problem.target} values: {_listed(values, most, ' ')}"
        yield f"  covers of the target: {_covers(problem.target_poset, most)}"
    else:
        yield f"  target: {_listed(values, most, ' < ') if problem.names else problem.target}"
    yield from (f"  {line}" for line in question_lines(case))
    for constraint in case.where:
        with collecting():  # the warnings were given when the case was built
            builder = ProblemBuilder(poset, problem.target_poset)
            builder.add(constraint, case.parameters)
        yield f"  where {constraint}"
        yield from (f"    {line}" for line in _ground(builder.problem(), names, most and 12))
    if case.expect is not None:
        yield f"  expect: {answer_text(case, case.expect)}"
    yield from _samples(case, most and 32)


def _ground(problem: Problem, names: list[str], most: int | None) -> Iterator[str]:
    """How far one constraint reaches, and what it comes to."""
    everything, symbols = interval(1, problem.target), _relations(problem)
    restricted = [point for point, domain in enumerate(problem.domains) if domain != everything]
    pairs = _distinct_pairs(problem, symbols)
    touched = {*restricted, *(point for pair in pairs for point in pair.points)}
    touched.update(*map(points_of, problem.formulas), range(problem.size * problem.surjective))
    if not (count := len(restricted) + len(pairs) + len(problem.formulas) + problem.surjective):
        yield "(it rules nothing out)"
        return
    yield f"touches {len(touched):,} of {plural(problem.size, 'point')}, in {plural(count, 'condition')}:"
    free = replace(problem, domains=(everything,) * problem.size, pairs=(), formulas=(), surjective=False)
    domains = list(free.domains)
    for point in restricted[:most]:
        domains[point] = problem.domains[point]
    lines = constraints_of(replace(free, domains=tuple(domains)), names)
    pairs = pairs[: most and most - len(lines)]
    if problem.target <= _MOST_WRITTEN_VALUES:
        lines += constraints_of(replace(free, pairs=tuple(pairs)), names)
    else:
        lines += [_large_pair(pair, names, symbols) for pair in pairs]
    formulas = problem.formulas[: most and most - len(lines)]
    lines += constraints_of(replace(free, formulas=formulas, surjective=problem.surjective), names)
    yield from (
        line if not most or len(line) <= _LONGEST_LINE else f"{line[:_LONGEST_LINE]} …" for line in lines
    )
    if count > len(lines):
        yield f"… {count - len(lines):,} more"


def _relations(problem: Problem) -> dict[Rows, str]:
    """The symbol of each table that is a plain comparison."""
    tables = Tables(Sides(problem.poset, problem.target_poset))
    return {tables.relation(symbol): symbol for symbol in _MIRRORED if problem.pairs}


def _distinct_pairs(problem: Problem, symbols: dict[Rows, str]) -> list[Pair]:
    """Without those that allow everything, or repeat an earlier one in either direction."""
    values, numbers = range(1, problem.target + 1), dict[Rows, int]()
    tables = {id(rows): rows for _, _, rows in problem.pairs}
    by_symbol = {symbol: rows for rows, symbol in symbols.items()}

    @cache
    def number(table: int, mirrored: bool) -> int:
        """Equal tables get one number, and one that allows everything gets -1."""
        rows = tables[table]
        if set(rows[1:]) <= {interval(1, problem.target)}:
            return -1
        if mirrored and _MIRRORED.get(symbols.get(rows, "")) in by_symbol:
            rows = by_symbol[_MIRRORED[symbols[rows]]]
        elif mirrored and problem.target > _MOST_WRITTEN_VALUES:
            rows = (*rows, 0)  # stands for the transpose, which is not worth computing
        elif mirrored:
            rows = 0, *(mask_of(a for a in values if rows[a] >> b & 1) for b in values)
        return numbers.setdefault(rows, len(numbers))

    distinct: dict[tuple[int, int, int], Pair] = {}
    for pair in problem.pairs:
        if (table := number(id(pair.rows), pair.first > pair.second)) >= 0:
            distinct.setdefault((min(pair.points), max(pair.points), table), pair)
    return list(distinct.values())


def _large_pair(pair: Pair, names: list[str], symbols: dict[Rows, str]) -> str:
    first, second = (value_at(names[point]) for point in pair.points)
    if symbol := symbols.get(pair.rows):
        return f"{first} {symbol} {second}"
    allowed, values = sum(row.bit_count() for row in pair.rows), len(pair.rows) - 1
    return f"{first} and {second} may take {allowed:,} of the {values**2:,} pairs of values"


def _samples(case: Case, most: int | None) -> Iterator[str]:
    problem = case.problem
    if problem.size > _MOST_SAMPLED_POINTS:
        yield "  sample maps: not searched for at this size"
        return
    found = some_maps(problem, random.Random(0), 3)
    if not found or not problem.size:
        yield f"  sample maps: {'the empty map' if found else 'a short search found none'}"
        return
    evaluator = Evaluator.of(problem, case.where, case.parameters)
    maps = [[label_text(problem.value_labels[value - 1]) for value in values] for values in found]
    if grids := _grids(problem.poset, maps):
        yield "  sample maps, with xi(i,j) in row i and column j:"
        yield from (f"    {line}" for line in grids)
    else:
        yield "  sample maps, one to a column:"
        rows = [
            [label_text(label), "|", *row] for label, *row in zip(problem.poset.labels, *maps, strict=True)
        ]
        yield from (f"    {line}" for line in _aligned(rows[:most]))
        if most and problem.size > most:
            yield f"    … {problem.size - most:,} more"
    for number, values in enumerate(found, 1):
        if objection := evaluator.objection(values):
            raise Misgrounded(f"sample map {number} of {case.name} is wrong: {objection}")


def _aligned(rows: Sequence[Sequence[str]]) -> list[str]:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return [" ".join(map(str.rjust, row, widths)) for row in rows]


def _grids(poset: Poset, maps: list[list[str]]) -> list[str]:
    """The maps side by side, or one below another, if the points are pairs that fill most of a small grid."""
    points = {coordinates(label): point for point, label in enumerate(poset.labels)}
    if {len(name) for name in points} != {2} or len(points) < poset.size:
        return []
    firsts, seconds = (
        sorted(
            dict.fromkeys(name[k] for name in points), key=lambda x: (1, 0) if isinstance(x, str) else (0, x)
        )
        for k in (0, 1)
    )
    if max(len(firsts), len(seconds)) > 24 or len(firsts) * len(seconds) > 2 * poset.size:
        return []
    grids = [
        _aligned(
            [
                ["", "|", *map(str, seconds)],
                *(
                    [str(i), "|", *(xi[points[i, j]] if (i, j) in points else "" for j in seconds)]
                    for i in firsts
                ),
            ]
        )
        for xi in maps
    ]
    for grid in grids:
        grid.insert(1, "".join("+" if place == grid[0].index("|") else "-" for place in range(len(grid[0]))))
    if sum(len(grid[0]) + 5 for grid in grids) <= 80:
        return ["     ".join(row).rstrip() for row in zip(*grids, strict=True)]
    return [line.rstrip() for grid in grids for line in ("", *grid)][1:]
