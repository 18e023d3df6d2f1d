"""Narrowing the cases of a run by tag, name and shard. A selection that leaves none is an error."""

import hashlib
from collections.abc import Sequence
from dataclasses import dataclass

from homcheck.casefiles.case import Case
from homcheck.model import InputError
from homcheck.model.errors import quote, suggest


@dataclass(frozen=True)
class Selection:
    """Each part that is given narrows the cases."""

    keyword: str | None = None
    """Part of a name, or = and a whole name."""
    tags: Sequence[str] = ()
    shard: tuple[int, int] | None = None
    """Which shard, counted from 1, of how many."""

    def of(self, cases: list[Case]) -> list[Case]:
        if self.tags:
            cases = _tagged(cases, {tag.casefold() for tag in self.tags})
        if self.keyword is not None:
            cases = _named(cases, self.keyword)
        return _shard(cases, *self.shard) if self.shard else cases


def _tagged(cases: list[Case], tags: set[str]) -> list[Case]:
    known = {tag.casefold() for case in cases for tag in case.tags}
    if unknown := sorted(tags - known):
        raise InputError(f"no case has the tag {quote(unknown[0])}", suggest(unknown[0], sorted(known)))
    return [case for case in cases if tags & {tag.casefold() for tag in case.tags}]


def _named(cases: list[Case], keyword: str) -> list[Case]:
    exact = [case for case in cases if keyword == f"={case.name}"]
    if matching := exact or [case for case in cases if keyword.casefold() in case.name.casefold()]:
        return matching
    fix = suggest(keyword, (case.name for case in cases))
    raise InputError(f"no case has {quote(keyword)} in its name", fix)


def _shard(cases: list[Case], index: int, count: int) -> list[Case]:
    """By a hash of the name, so that a case stays in its shard whatever else is added or removed."""
    if index > len(cases):
        raise InputError(f"shard {index}/{count} has no cases", "Use fewer shards.")
    count = min(count, len(cases))
    shards: list[list[Case]] = [[] for _ in range(count)]
    for case in cases:
        digest = hashlib.sha256(case.name.encode(errors="replace")).digest()
        shards[int.from_bytes(digest) % count].append(case)
    # A shard that chance leaves empty would fail its job, so it takes a case that another can spare.
    spare = (shard.pop() for shard in shards for _ in range(len(shard) - 1))
    for shard in [shard for shard in shards if not shard]:
        shard.append(next(spare))
    return shards[index - 1]
