"""What one constraint comes to: the points that it touches, and its conditions written out."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cache

from homcheck.casefiles.writing.cases import constraints_of
from homcheck.casefiles.writing.terms import value_at
from homcheck.model import Pair, Problem
from homcheck.model.masks import interval, mask_of
from homcheck.model.terms import points_of
from homcheck.notation.explicit.sides import Side
from homcheck.notation.grounding.tables import Rows
from homcheck.reports.wording import plural

_MOST_WRITTEN_VALUES = 300  # past this, a table of pairs that has no name is too long to write out
_LONGEST_LINE = 200
_MIRRORED = {"=": "=", "!=": "!=", "<": ">", ">": "<", "<=": ">=", ">=": "<="}


def condition_lines(problem: Problem, names: list[str], most: int | None) -> Iterator[str]:
    """`problem` has that constraint alone. With `most`, that many conditions are written at most."""
    everything, symbols = interval(1, problem.target), _relations(problem)
    restricted = [point for point, domain in enumerate(problem.domains) if domain != everything]
    pairs = _distinct_pairs(problem, symbols)
    touched = {*restricted, *(point for pair in pairs for point in pair.points)}
    touched.update(*map(points_of, problem.formulas), range(problem.size) if problem.surjective else ())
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
    values, symbols = Side(problem.target_poset, "values"), _MIRRORED if problem.pairs else ()
    return {
        (0, *(values.related(symbol, a) for a in range(1, values.size + 1))): symbol for symbol in symbols
    }


def _distinct_pairs(problem: Problem, symbols: dict[Rows, str]) -> list[Pair]:
    """Without those that allow everything, or repeat an earlier one in either direction."""
    values, numbers = range(1, problem.target + 1), dict[Rows, int]()
    # A table can be large and is usually shared, so each is hashed once and then known by its id.
    tables = {id(rows): rows for _, _, rows in problem.pairs}
    by_symbol = {symbol: rows for rows, symbol in symbols.items()}

    @cache
    def number(table: int, mirrored: bool) -> int | None:
        """Equal tables get one number, and one that allows everything gets none."""
        rows = tables[table]
        if set(rows[1:]) <= {interval(1, problem.target)}:
            return None
        if mirrored and _MIRRORED.get(symbols.get(rows, "")) in by_symbol:
            rows = by_symbol[_MIRRORED[symbols[rows]]]
        elif mirrored and problem.target > _MOST_WRITTEN_VALUES:
            rows = (*rows, 0)  # stands for the transpose, which is not worth computing
        elif mirrored:
            rows = 0, *(mask_of(a for a in values if rows[a] >> b & 1) for b in values)
        return numbers.setdefault(rows, len(numbers))

    distinct: dict[tuple[int, int, int], Pair] = {}
    for pair in problem.pairs:
        if (table := number(id(pair.rows), pair.first > pair.second)) is not None:
            distinct.setdefault((min(pair.points), max(pair.points), table), pair)
    return list(distinct.values())


def _large_pair(pair: Pair, names: list[str], symbols: dict[Rows, str]) -> str:
    first, second = (value_at(names[point]) for point in pair.points)
    if symbol := symbols.get(pair.rows):
        return f"{first} {symbol} {second}"
    allowed, values = sum(row.bit_count() for row in pair.rows), len(pair.rows) - 1
    return f"{first} and {second} may take {allowed:,} of the {values**2:,} pairs of values"
