"""Seeded random problems in the form that engines get: `problems` joins `posets` and `formulas`.

A seed gives the same problems in every release, so keep the number and the order of the random draws.
"""
