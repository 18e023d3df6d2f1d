"""Rewritings of a problem that keep its count, or express it by the counts of simpler problems.

Each module removes one feature of a problem, and `engine` decides when. Nothing here counts maps.
"""
