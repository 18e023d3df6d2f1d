"""Engines that are allowed only one of their methods."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from homcheck.adapters.registry import BUILT_IN, Engine, find_engine
from homcheck.model import InputError
from homcheck.model.errors import quote, suggest


def forced_engines(texts: Iterable[str], known: Sequence[Engine]) -> tuple[Engine, ...]:
    """Each text is ENGINE=NAME."""
    forced: dict[str, Engine] = {}
    for text in texts:
        name, _, method = (part.strip() for part in text.partition("="))
        if not name or not method:
            cause = f"{quote(text)} does not name an engine and a method"
            raise InputError(cause, "Write ENGINE=NAME, as in --method recursion=theorem.")
        engine = find_engine(name, known)
        if not engine.methods:
            able = " and ".join(other.name for other in BUILT_IN if other.methods)
            cause = f"no method can be forced on the engine {engine.name}"
            raise InputError(cause, f"Leave it out; that is possible only for {able}.")
        if method not in engine.methods:
            cause = f"the engine {engine.name} has no method {quote(method)}"
            raise InputError(cause, suggest(method, engine.methods))
        if (first := forced.setdefault(engine.name, replace(engine, forced=method)).forced) != method:
            cause = f"the engine {engine.name} can be held to one method, and not to {first} and {method}"
            raise InputError(cause, "Make a run for each.")
    return tuple(forced.values())


def variants(engines: Iterable[Engine]) -> tuple[Engine, ...]:
    """Each method of these engines as an engine of the same family, by the name ENGINE=NAME."""
    return tuple(
        replace(engine, name=f"{engine.name}={method}", forced=method)
        for engine in engines
        if not engine.forced
        for method in engine.methods
    )
