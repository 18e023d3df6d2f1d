"""Maps that take every value, and the order polynomial, which says the same as their numbers do.

`inclusion_exclusion` derives them from counts of all maps. `extensions` counts the bijections, and
`polynomial` finds the values of the order polynomial.
"""
