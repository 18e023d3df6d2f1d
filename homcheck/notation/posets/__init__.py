"""Poset expressions such as `dual(Lambda) x C(k+1)`, and targets.

`expressions.py` parses them into the `plans.py` of posets, which know their size before they are built.
`words.py` is the vocabulary, `relations.py` reads `a < b < c`, and `hints.py` words the refusals.
"""
