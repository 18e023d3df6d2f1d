"""Seeded random cases as a person would write them, to test the code that reads them.

A case is one of the `drafts`, made of `poset_expressions` and `constraints`. Both are trees of `phrases`.
A seed gives the same text in every release, so keep the number and the order of the random draws.
"""
