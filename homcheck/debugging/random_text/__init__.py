"""Seeded random cases as a person would write them, to test the code that reads them.

`cases` draws `drafts` from `poset_expressions` and from `constraints` with their `terms`. All of these are
trees of `phrases`, and `meanings` says which poset an expression is.

A seed gives the same text in every release, so keep the number and the order of the random draws.
"""
