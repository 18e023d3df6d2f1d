"""Problems with any target and any formulas. `choice` picks the route for each.

Two reductions lead to basic problems: `bits` rewrites the target, and `sums` the formulas. What neither
takes goes to the package `search`.
"""
