"""The two ways to put a mutant into a running process. Neither changes a file."""

import ast
import copy
import gc
import inspect
import sys
from collections import defaultdict
from collections.abc import Container, Iterator
from contextlib import contextmanager
from importlib.machinery import SourceFileLoader
from types import CodeType, FunctionType

from mutation.mutants import Mutant, Source
from mutation.scope import ROOT

Swaps = list[tuple[FunctionType, CodeType]]
"""Functions, each with the code that it is to get."""


class LiveFunctions:
    """The function objects of the mutated files, found by their code."""

    def __init__(self, paths: Container[str]) -> None:
        self._paths = paths
        self._by_code: dict[CodeType, list[FunctionType]] = defaultdict(list)
        self._originals: dict[ast.stmt, list[CodeType]] = {}

    def gather(self) -> None:
        """Adds those that are new. Frozen objects are not seen twice, and a fork need not copy them."""
        for thing in gc.get_objects():
            if isinstance(thing, FunctionType) and thing.__code__.co_filename in self._paths:
                self._by_code[thing.__code__].append(thing)
        gc.freeze()

    def swaps(self, mutant: Mutant) -> Swaps:
        """There are none if only a fresh import shows the mutant."""
        if not mutant.in_function:
            return []
        if mutant.statement not in self._originals:
            self._originals[mutant.statement] = _functions_around(mutant)
        with mutant.applied():
            pairs = zip(self._originals[mutant.statement], _functions_around(mutant), strict=True)
        return [
            (function, new)
            for old, new in pairs
            if old != new and old.co_freevars == new.co_freevars
            for function in self._by_code[old]
        ]


@contextmanager
def swapped(swaps: Swaps) -> Iterator[None]:
    originals = [(function, function.__code__) for function, _ in swaps]
    for function, code in swaps:
        function.__code__ = code
    yield
    for function, code in originals:
        function.__code__ = code


def _functions_around(mutant: Mutant) -> list[CodeType]:
    """The outermost ones. The imports are compiled too, as they affect the bytecode."""
    source, top = mutant.source, copy.copy(mutant.top)
    if isinstance(top, ast.ClassDef):
        top.body = [next(member for member in top.body if mutant.node.lineno <= (member.end_lineno or 0))]
    imports = [node for node in source.tree.body if isinstance(node, ast.Import | ast.ImportFrom)]
    return list(_outermost(compile(ast.Module([*imports, top], []), source.path, "exec")))


def _outermost(code: CodeType) -> Iterator[CodeType]:
    for inner in code.co_consts:
        if isinstance(inner, CodeType):
            is_class = not inner.co_flags & inspect.CO_OPTIMIZED
            is_comprehension = "<" in inner.co_name and inner.co_name != "<lambda>"
            yield from _outermost(inner) if is_class or is_comprehension else [inner]


def import_afresh(source: Source) -> None:
    """Forgets the package and the tests. When they are imported again, this file comes from its tree."""
    ours = tuple(str(ROOT / folder) for folder in ("homcheck", "recursion", "solvers", "tests"))
    for name, module in list(sys.modules.items()):
        if name.startswith("tests") or str(getattr(module, "__file__", "")).startswith(ours):
            del sys.modules[name]
    code, get_code = compile(source.tree, source.path, "exec"), SourceFileLoader.get_code
    SourceFileLoader.get_code = lambda loader, name: (  # type: ignore[method-assign, assignment]
        code if loader.path == source.path else get_code(loader, name)
    )
