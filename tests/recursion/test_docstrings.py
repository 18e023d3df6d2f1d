import doctest
import importlib

from homcheck import recursion


def test_examples_in_docstrings():
    for name in {getattr(recursion, name).__module__ for name in recursion.__all__}:
        failed, tried = doctest.testmod(importlib.import_module(name))
        assert tried and not failed
