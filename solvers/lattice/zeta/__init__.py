"""The methods that make zeta transforms of a vector with a count for each down-set.

`multichains` and `branches` are the methods, and `survey` tells them whether a lattice is within reach.
`vectors` says what a vector can do, in plain Python. `limb_vectors` does the same in arrays, with `kernel`.
"""
