"""What to try next on an unconfirmed case. Each sentence rests on something that the outcome shows."""

from collections.abc import Iterable, Iterator

from homcheck.adapters.registry import BUILT_IN
from homcheck.reports.escaping import one_line
from homcheck.reports.wording import plural
from homcheck.runner.task import Result
from homcheck.runner.verdict import Outcome

_OURS = {engine.name: engine for engine in BUILT_IN}
_FAR_SECONDS, _FAR_BYTES = 86400, 1 << 38  # an engine that would need more is not worth a larger limit
_LAST_RESORT = "No flag is likely to help. Try a smaller instance, or fewer constraints."


def next_steps(outcome: Outcome, alone: bool = False) -> list[str]:
    """With `alone`, the user asked for the word of one engine by `--engine`."""
    if outcome.verdict != "unconfirmed":
        return []
    short = len(outcome.families) < outcome.quorum
    if outcome.is_definition_untried and not short:
        return ["Compare the definition on a smaller case of the series, and count this one without it."]
    # More time or memory is of use only to an engine whose count would change the verdict.
    wanted = [
        result
        for result in outcome.results
        if result.count is None
        and (result.name in outcome.absent or (short and result.family not in outcome.families))
    ]
    steps = list(_limits([r for r in wanted if not _is_far_off(r)]))
    if not alone:
        steps += [*(_other_families(outcome) if short else ()), *_lower_demands(outcome)]
    elif _untried(outcome):
        steps.append("Leave out --engine, so that the other engines can try.")
    return [one_line(step) for step in steps or [_LAST_RESORT]]


def _names(results: Iterable[Result]) -> str:
    return ", ".join(result.name for result in results)


def _is_far_off(result: Result) -> bool:
    if not (decline := result.decline):
        return False
    return (decline.seconds or 0) > _FAR_SECONDS or (decline.bytes or 0) > _FAR_BYTES


def _limits(results: list[Result]) -> Iterator[str]:
    if names := _names(r for r in results if r.status == "timeout"):
        yield f"Raise --timeout: {names} ran out of time."
    if names := _names(r for r in results if r.decline and (r.decline.kind == "time" or r.decline.seconds)):
        yield f"A larger --timeout may let in {names}, which did not expect to finish."
    if names := _names(r for r in results if r.status == "out-of-memory" or (r.decline and r.decline.bytes)):
        yield f"Raise --memory, if the machine has more: it was too little for {names}."
    for result in results:
        if result.name in _OURS and result.is_uninstalled:
            yield f"Install {result.name}: {_OURS[result.name].installation}"
        elif result.is_beyond:
            yield f"Give {result.name} the full problem, with {{json2}} or @homcheck.full_model."


def _untried(outcome: Outcome) -> list[str]:
    """The usual engines of the families that had no turn, but for those that are sure to decline."""
    from homcheck.runner.foresight import willing

    tried, excused = {result.family for result in outcome.results}, outcome.case.excused
    usual = [engine for engine in BUILT_IN if engine.default and not engine.missing]
    others = [engine for engine in usual if engine.family not in tried and engine.name not in excused]
    return [engine.name for engine in willing(others, outcome)] if others else []


def _other_families(outcome: Outcome) -> Iterator[str]:
    tried = {result.family for result in outcome.results}
    if untried := _untried(outcome):
        counted = [result.name for result in outcome.results if result.count is not None]
        yield f"Let other families try: --engines {','.join(counted + untried)}"
    elif outcome.quorum > len(tried):
        yield f"Lower --quorum: only {plural(len(tried), 'family')} can take part."


def _lower_demands(outcome: Outcome) -> Iterator[str]:
    for name in outcome.absent:
        if name not in outcome.required:
            yield f"If {name} need not be checked here, leave it out: --without {name}"
        elif name not in _OURS:
            yield f"If {name} need not count this case, do not require it. It must still count some case."
        elif (name, outcome.case.asked.ask) != ("recursion", "coefficients"):  # that command requires it
            yield f"If {name} need not count this case, do not require it."
    if 0 < (families := len(outcome.families)) < outcome.quorum and not outcome.absent:
        whose = f"{outcome.families[0]}, with no cross-check" if families == 1 else f"{families} families"
        yield f"To accept the word of {whose}: --quorum {families}"
